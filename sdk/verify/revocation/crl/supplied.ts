/** The CRLs that a caller gives. Each file is read once, however often it or a copy is given again. */
import {createHash} from 'node:crypto';
import {LRUCache} from 'lru-cache';
import {messageOf} from '../../../../core/errors.ts';
import {VerificationError} from '../../errors.ts';
import {REVOCATION_LIMITS} from '../limits.ts';
import {readCrlFile} from './file.ts';
import type {Crl} from './read.ts';

/** A file ends in a signature, so its ends tell it from others. */
const END_BYTES = 4096;
const ALWAYS_COMPARED_BYTES = 1024 * 1024;

interface Known {
  fingerprint: string;
  /** A copy, out of the caller's reach. */
  file: string | Buffer;
  crls: Crl[];
}

const byFingerprint = new LRUCache<string, Known>({
  max: REVOCATION_LIMITS.cachedCrls,
  maxSize: REVOCATION_LIMITS.cachedCrlBytes,
  sizeCalculation: ({file}) => file.length,
});
/** Spares comparing a large file with its copy at every call. */
const byIdentity = new WeakMap<Uint8Array, Known>();

export function loadCrls(files: readonly (string | Uint8Array)[]): Crl[] {
  return files.flatMap((file, index) => {
    try {
      return load(file).crls;
    } catch (cause) {
      const message = `Cannot read revocation.crls[${index}] as a CRL: ${messageOf(cause)}.`;
      throw new VerificationError('invalid-options', message, {cause});
    }
  });
}

function load(file: string | Uint8Array): Known {
  const fingerprint = fingerprintOf(file);
  const isLarge = typeof file !== 'string' && file.length > ALWAYS_COMPARED_BYTES;
  const given = isLarge ? byIdentity.get(file) : undefined;
  if (given?.fingerprint === fingerprint) return given;
  let known = byFingerprint.get(fingerprint);
  if (!known || !isSame(known.file, file)) {
    const copy = typeof file === 'string' ? file : Buffer.from(file);
    known = {fingerprint, file: copy, crls: readCrlFile(copy)};
    byFingerprint.set(fingerprint, known);
  }
  // Equal strings compare at once only if they are the very same.
  if (typeof file === 'string') known.file = file;
  if (isLarge) byIdentity.set(file, known);
  return known;
}

function fingerprintOf(file: string | Uint8Array): string {
  const hash = createHash('sha256').update(file.slice(0, END_BYTES)).update(file.slice(-END_BYTES));
  return `${typeof file} ${file.length} ${hash.digest('base64')}`;
}

function isSame(a: string | Buffer, b: string | Uint8Array): boolean {
  return typeof a === 'string' || typeof b === 'string' ? a === b : a.equals(b);
}
