/** Distribution points: which CRLs speak for which certificates (RFC 5280, 6.3.3 b to d). */
import * as x509 from '@peculiar/asn1-x509';
import {fromAsnName, type Name} from '../../../../core/certificates/name.ts';
import {httpAddresses} from '../http.ts';
import {directoryKey, generalNameKey, readExtension} from '../values.ts';

/** The bits of ReasonFlags, without the unused first. */
export const ALL_REASONS = 0x1fe;

/** Names are the keys of `generalNameKey`. */
export interface DistributionPoint {
  names: string[];
  /** Present where the CA has left its CRLs to another. */
  crlIssuers?: string[];
  reasons: number;
  addresses: string[];
}

/** A CRL's issuing distribution point. */
export interface Scope {
  names?: string[];
  users: boolean;
  authorities: boolean;
  reasons: number;
  indirect: boolean;
}

function reasonsOf(flags: x509.Reason | undefined): number {
  return (flags?.toNumber() ?? ALL_REASONS) & ALL_REASONS;
}

function namesOf({fullName = [], nameRelativeToCRLIssuer: last}: x509.DistributionPointName, bases: Name[]): string[] {
  if (!last) return Array.from(fullName, generalNameKey);
  return bases.map((base) => directoryKey([...base, ...fromAsnName(new x509.Name([last]))]));
}

export function readPoints(extensions: readonly x509.Extension[], oid: string, issuer: Name): DistributionPoint[] {
  const points = readExtension(extensions, oid, x509.CRLDistributionPoints);
  return Array.from(points ?? [], ({distributionPoint: name, cRLIssuer, reasons}) => {
    const others = cRLIssuer && Array.from(cRLIssuer);
    const bases = others?.flatMap(({directoryName}) => (directoryName ? [fromAsnName(directoryName)] : []));
    const crlIssuers = others?.map(generalNameKey);
    return {
      names: name ? namesOf(name, bases ?? [issuer]) : (crlIssuers ?? []),
      crlIssuers,
      reasons: reasonsOf(reasons),
      addresses: httpAddresses(Array.from(name?.fullName ?? [])),
    };
  });
}

/** Every certificate has this point besides those it names. */
export function issuerPoint(issuer: Name): DistributionPoint {
  return {names: [directoryKey(issuer)], reasons: ALL_REASONS, addresses: []};
}

export function readScope(extensions: readonly x509.Extension[], issuer: Name): Scope {
  const point =
    readExtension(extensions, x509.id_ce_issuingDistributionPoint, x509.IssuingDistributionPoint) ??
    new x509.IssuingDistributionPoint();
  return {
    names: point.distributionPoint && namesOf(point.distributionPoint, [issuer]),
    users: !point.onlyContainsCACerts && !point.onlyContainsAttributeCerts,
    authorities: !point.onlyContainsUserCerts && !point.onlyContainsAttributeCerts,
    reasons: reasonsOf(point.onlySomeReasons),
    indirect: point.indirectCRL,
  };
}

/** The reasons for which a CRL from the point's issuer speaks. None where the certificate is outside its scope. */
export function reasonsCovered(scope: Scope, point: DistributionPoint, isCa: boolean): number {
  if (point.crlIssuers && !scope.indirect) return 0;
  if (scope.names && !scope.names.some((name) => point.names.includes(name))) return 0;
  return (isCa ? scope.authorities : scope.users) ? scope.reasons & point.reasons : 0;
}
