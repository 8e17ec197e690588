import {VerificationError} from '../errors.ts';
import {PATH_LIMITS} from '../path/limits.ts';
import {splitBundle} from './bundle.ts';
import {cachedByContent} from './content-cache.ts';
import {readCertificate, type PathCertificate} from './read.ts';

const CACHE_BYTES = 4 * 1024 * 1024;

/** Call it before reading a stranger's certificates, which is the costly step. Takes DER or its base64. */
export function checkSent(certificates: readonly (Uint8Array | string)[]): void {
  const {sentCertificates, sentBytes} = PATH_LIMITS;
  const bytes = certificates.reduce((sum, sent) => sum + Buffer.byteLength(sent, 'base64'), 0);
  if (certificates.length > sentCertificates || bytes > sentBytes) {
    const sent = `${certificates.length} certificates of ${bytes} bytes were sent`;
    throw new VerificationError('too-large', `${sent}; the limits are ${sentCertificates} and ${sentBytes}.`);
  }
}

/** As `readBundle`, for a file that a stranger may have made. */
export const readSentFile = cachedByContent(CACHE_BYTES, (file): readonly PathCertificate[] => {
  const certificates = splitBundle(file, PATH_LIMITS.sentFileBytes);
  checkSent(certificates);
  return certificates.map(readCertificate);
});
