import {AsnConvert} from '@peculiar/asn1-schema';
import * as x509 from '@peculiar/asn1-x509';
import {fromBER, OctetString, Utf8String, type AsnType} from 'asn1js';
import {toHex} from '../encoding/base64.ts';
import type {Bytes} from '../encoding/bytes.ts';
import {CardsignError, messageOf} from '../errors.ts';
import {fromAsnName, type Name} from './name.ts';

const USER_PRINCIPAL_NAME = '1.3.6.1.4.1.311.20.2.3';
const FASC_N = '2.16.840.1.101.3.6.6';

export interface Certificate {
  der: Bytes;
  /** Hexadecimal, as are the key identifiers. */
  serialNumber: string;
  subject: Name;
  issuer: Name;
  spki: Bytes;
  /** Milliseconds since 1970. */
  notBefore: number;
  notAfter: number;
  /** Absent where the certificate does not restrict its key. */
  keyUsage?: x509.KeyUsageType[];
  /** OIDs. */
  extendedKeyUsage: string[];
  subjectAltNames: {emails: string[]; dnsNames: string[]; uris: string[]; upns: string[]; fascNs: string[]};
  isCa: boolean;
  subjectKeyId?: string;
  authorityKeyId?: string;
}

/** Reads a certificate. It checks no signature and implies no trust. */
export function parseCertificate(der: Bytes): Certificate {
  try {
    return fromAsnCertificate(der, AsnConvert.parse(der, x509.Certificate));
  } catch (cause) {
    throw new CardsignError('invalid-data', `This is not an X.509 certificate: ${messageOf(cause)}`, {cause});
  }
}

export function fromAsnCertificate(der: Bytes, {tbsCertificate: tbs}: x509.Certificate): Certificate {
  return {
    der,
    serialNumber: toHex(new Uint8Array(tbs.serialNumber)).replace(/^00(?=.)/, ''),
    subject: fromAsnName(tbs.subject),
    issuer: fromAsnName(tbs.issuer),
    spki: new Uint8Array(AsnConvert.serialize(tbs.subjectPublicKeyInfo)),
    notBefore: toMilliseconds(tbs.validity.notBefore),
    notAfter: toMilliseconds(tbs.validity.notAfter),
    ...readExtensions(tbs.extensions ?? []),
  };
}

function toMilliseconds(time: x509.Time): number {
  const milliseconds = time.getTime().getTime();
  if (Number.isNaN(milliseconds)) throw new Error('its validity is not a date');
  return milliseconds;
}

type Extensions = Pick<
  Certificate,
  'keyUsage' | 'extendedKeyUsage' | 'subjectAltNames' | 'isCa' | 'subjectKeyId' | 'authorityKeyId'
>;

function readExtensions(extensions: readonly x509.Extension[]): Extensions {
  function read<T>(oid: string, schema: new () => T): T | undefined {
    const extension = extensions.find(({extnID}) => extnID === oid);
    return extension && AsnConvert.parse(extension.extnValue, schema);
  }

  const altNames = Array.from(read(x509.id_ce_subjectAltName, x509.SubjectAlternativeName) ?? []);
  return {
    keyUsage: read(x509.id_ce_keyUsage, x509.KeyUsage)?.toJSON(),
    extendedKeyUsage: Array.from(read(x509.id_ce_extKeyUsage, x509.ExtendedKeyUsage) ?? []),
    subjectAltNames: {
      emails: altNames.flatMap((name) => name.rfc822Name ?? []),
      dnsNames: altNames.flatMap((name) => name.dNSName ?? []),
      uris: altNames.flatMap((name) => name.uniformResourceIdentifier ?? []),
      upns: otherNames(altNames, USER_PRINCIPAL_NAME, (value) => value instanceof Utf8String && value.getValue()),
      fascNs: otherNames(
        altNames,
        FASC_N,
        (value) => value instanceof OctetString && toHex(new Uint8Array(value.getValue())),
      ),
    },
    isCa: read(x509.id_ce_basicConstraints, x509.BasicConstraints)?.cA ?? false,
    subjectKeyId: toKeyId(read(x509.id_ce_subjectKeyIdentifier, x509.SubjectKeyIdentifier)),
    authorityKeyId: toKeyId(read(x509.id_ce_authorityKeyIdentifier, x509.AuthorityKeyIdentifier)?.keyIdentifier),
  };
}

/** One that is not of its type is left out, and does not spoil the certificate. */
function otherNames(names: x509.GeneralName[], oid: string, read: (value: AsnType) => string | false): string[] {
  return names.flatMap(({otherName}) => (otherName?.typeId === oid && read(fromBER(otherName.value).result)) || []);
}

function toKeyId(identifier: x509.KeyIdentifier | undefined): string | undefined {
  return identifier && toHex(new Uint8Array(identifier.buffer));
}
