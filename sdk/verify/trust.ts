import {types} from 'node:util';
import {messageOf} from '../../core/errors.ts';
import {readBundle} from './certificates/bundle.ts';
import type {PathCertificate} from './certificates/read.ts';
import {VerificationError} from './errors.ts';

const OID = /^[0-2](?:\.(?:0|[1-9]\d*))+$/;

/** Whom a server trusts. Each certificate entry is the content of a PEM, DER or `.p7b` file, and may hold many. */
export interface Trust {
  trustAnchors: readonly (string | Uint8Array)[];
  /** Certificates that may complete a path. They are not trusted for being here. */
  intermediates?: readonly (string | Uint8Array)[];
  /** Unless it is `'none'`, a certificate of unknown status fails. */
  revocation: 'online' | 'none' | {crls: readonly (string | Uint8Array)[]};
  /** When the path must be valid; now by default. */
  time?: Date;
  /** OIDs, in the anchor's terms. The path must be valid for one of them. */
  policies?: readonly string[];
  /** Follow no CA's mapping of one policy to another. */
  inhibitPolicyMapping?: boolean;
  /** Do not let `anyPolicy` in a certificate stand for a policy. */
  inhibitAnyPolicy?: boolean;
}

export interface LoadedTrust extends Omit<Trust, 'trustAnchors' | 'intermediates' | 'time'> {
  anchors: readonly PathCertificate[];
  intermediates: readonly PathCertificate[];
  /** Milliseconds since 1970. */
  time: number;
}

const FILES = 'a list of strings or bytes, each the content of a PEM, DER or .p7b file';

/** By hand and not by a schema, which would copy every list on every call. */
const RULES: readonly [name: keyof Trust, accepts: (value: unknown) => boolean, expected: string][] = [
  ['trustAnchors', (value) => isFileList(value) && value.length > 0, `${FILES}, and not empty`],
  ['intermediates', optional(isFileList), FILES],
  ['revocation', isRevocation, `'online', 'none' or {crls: [...]}`],
  ['time', optional((value) => types.isDate(value) && !Number.isNaN(value.getTime())), 'a valid Date'],
  ['policies', optional(isOidList), 'a list of one or more OIDs'],
  ['inhibitPolicyMapping', optional((value) => typeof value === 'boolean'), 'true or false'],
  ['inhibitAnyPolicy', optional((value) => typeof value === 'boolean'), 'true or false'],
];

/** Checks the caller's options and reads the files in them. Cheap for files seen before. */
export function loadTrust(trust: Trust): LoadedTrust {
  for (const [name, accepts, expected] of RULES) {
    if (!accepts((trust as Partial<Trust> | undefined)?.[name])) {
      throw new VerificationError('invalid-options', `The option ${name} must be ${expected}.`);
    }
  }
  return {
    anchors: readFiles('trustAnchors', trust.trustAnchors),
    intermediates: readFiles('intermediates', trust.intermediates ?? []),
    revocation: trust.revocation,
    time: trust.time?.getTime() ?? Date.now(),
    policies: trust.policies,
    inhibitPolicyMapping: trust.inhibitPolicyMapping,
    inhibitAnyPolicy: trust.inhibitAnyPolicy,
  };
}

function readFiles(option: string, files: Trust['trustAnchors']): PathCertificate[] {
  const certificates: PathCertificate[] = [];
  for (const [index, file] of files.entries()) {
    try {
      certificates.push(...readBundle(file));
    } catch (cause) {
      throw new VerificationError('invalid-options', `Cannot read ${option}[${index}]. ${messageOf(cause)}`, {cause});
    }
  }
  return certificates;
}

export function isFile(value: unknown): value is string | Uint8Array {
  return typeof value === 'string' || types.isUint8Array(value);
}

function isFileList(value: unknown): value is unknown[] {
  return Array.isArray(value) && value.every(isFile);
}

function isRevocation(value: unknown): boolean {
  return value === 'online' || value === 'none' || isFileList((value as {crls?: unknown} | undefined)?.crls);
}

function isOidList(value: unknown): boolean {
  return Array.isArray(value) && value.length > 0 && value.every((oid) => typeof oid === 'string' && OID.test(oid));
}

function optional(accepts: (value: unknown) => boolean): (value: unknown) => boolean {
  return (value) => value === undefined || accepts(value);
}
