import {AsnConvert} from '@peculiar/asn1-schema';
import * as x509 from '@peculiar/asn1-x509';
import {Integer} from 'asn1js';
import {readNames, readSubtrees, type FormedName, type Subtrees} from './general-names.ts';

const OCSP_NO_CHECK = '1.3.6.1.5.5.7.48.1.5';

/** The extensions that may be critical: those that the verifier acts on, and those that restrict nothing. */
const UNDERSTOOD = new Set([
  x509.id_ce_authorityKeyIdentifier,
  x509.id_ce_basicConstraints,
  x509.id_ce_certificatePolicies,
  x509.id_ce_cRLDistributionPoints,
  x509.id_ce_extKeyUsage,
  x509.id_ce_inhibitAnyPolicy,
  x509.id_ce_issuerAltName,
  x509.id_ce_keyUsage,
  x509.id_ce_nameConstraints,
  x509.id_ce_policyConstraints,
  x509.id_ce_policyMappings,
  x509.id_ce_subjectAltName,
  x509.id_ce_subjectKeyIdentifier,
  OCSP_NO_CHECK,
]);

/** What path validation needs beyond `Certificate`. A count of certificates is Infinity where none is set. */
export interface PathExtensions {
  extensions: readonly x509.Extension[];
  unknownCriticalExtension?: string;
  names: FormedName[];
  nameConstraints?: Subtrees;
  policies: string[];
  policyMappings: x509.PolicyMapping[];
  maxPathLength: number;
  requireExplicitPolicy: number;
  inhibitPolicyMapping: number;
  inhibitAnyPolicy: number;
}

export function readPathExtensions(tbs: x509.TBSCertificate): PathExtensions {
  const extensions = Array.from(tbs.extensions ?? []);
  const values = new Map(extensions.map(({extnID, extnValue}) => [extnID, extnValue.buffer]));
  if (values.size < extensions.length) throw new Error('it has an extension twice');
  if (values.size > 0 && tbs.version !== x509.Version.v3) throw new Error('only version 3 may have extensions');

  function read<T>(oid: string, schema: new () => T): T | undefined {
    const value = values.get(oid);
    return value && AsnConvert.parse(value, schema);
  }

  const nameConstraints = values.get(x509.id_ce_nameConstraints);
  const policyConstraints = read(x509.id_ce_policyConstraints, x509.PolicyConstraints);
  const policies: readonly x509.PolicyInformation[] | undefined = read(
    x509.id_ce_certificatePolicies,
    x509.CertificatePolicies,
  );
  return {
    extensions,
    unknownCriticalExtension: extensions.find(({critical, extnID}) => critical && !UNDERSTOOD.has(extnID))?.extnID,
    names: readNames(tbs.subject, read(x509.id_ce_subjectAltName, x509.SubjectAlternativeName) ?? []),
    nameConstraints: nameConstraints && readSubtrees(nameConstraints),
    policies: Array.from(policies ?? []).map(({policyIdentifier}) => policyIdentifier),
    policyMappings: Array.from(read(x509.id_ce_policyMappings, x509.PolicyMappings) ?? []),
    maxPathLength: toCount(read(x509.id_ce_basicConstraints, x509.BasicConstraints)?.pathLenConstraint),
    requireExplicitPolicy: toCount(policyConstraints?.requireExplicitPolicy),
    inhibitPolicyMapping: toCount(policyConstraints?.inhibitPolicyMapping),
    inhibitAnyPolicy: toCount(read(x509.id_ce_inhibitAnyPolicy, x509.InhibitAnyPolicy)?.value),
  };
}

/** The library gives an integer as a number, as bytes, or as a string if it is long. */
function toCount(value: number | string | ArrayBuffer | undefined): number {
  if (value === undefined) return Infinity;
  const count = Number(typeof value === 'object' ? new Integer({valueHex: value}).toBigInt() : value);
  if (!(count >= 0)) throw new Error('a constraint has a negative count');
  return count;
}
