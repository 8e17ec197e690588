import type {PathCertificate} from '../certificates/read.ts';

/** A certificate, its issuer, and so on to the trust anchor. */
export type Path = readonly PathCertificate[];

/** The link whose status is asked: `issuers` begins with the issuer of `certificate`. */
export interface Link {
  certificate: PathCertificate;
  issuers: readonly [PathCertificate, ...PathCertificate[]];
}

export interface Revoked {
  state: 'revoked';
  since: number;
  /** RFC 5280's CRLReason. */
  reason: number;
}

export type Status = {state: 'good'} | Revoked | {state: 'unknown'; causes: string[]};

export const GOOD: Status = {state: 'good'};

export function unknown(...causes: string[]): Status {
  return {state: 'unknown', causes};
}

/** What the sources of a status are given. */
export interface Inquiry {
  time: number;
  /** Whether answers come from the network. Those are issued now, even where `time` is past. */
  online: boolean;
  /** The requests that this validation has made. */
  asked: Map<string, Promise<unknown>>;
  candidates: readonly PathCertificate[];
  /** Those that pass every check but revocation. */
  pathsOf: (signer: PathCertificate) => Iterable<Path>;
  /** The status of whoever signed an answer. It is unknown if it rests on the status that is being asked. */
  statusOf: (link: Link) => Promise<Status>;
}

export function linksOf(path: Path): Link[] {
  return path.flatMap((certificate, index) => {
    const [issuer, ...above] = path.slice(index + 1);
    return issuer ? [{certificate, issuers: [issuer, ...above] as const}] : [];
  });
}
