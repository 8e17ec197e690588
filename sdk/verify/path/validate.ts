import type {PathCertificate} from '../certificates/read.ts';
import {readSentFile} from '../certificates/sent.ts';
import {VerificationError, type Fault} from '../errors.ts';
import {revocationCheck} from '../revocation/check.ts';
import {isFile, loadTrust, type LoadedTrust, type Trust} from '../trust.ts';
import {buildPaths, type Path} from './build.ts';
import {describePath, type PathEntry} from './describe.ts';
import {diagnose} from './diagnose.ts';
import {PATH_LIMITS} from './limits.ts';
import {authorityFault, constraintFault, ownFault} from './rules.ts';
import {Signatures} from './signatures.ts';
import {Work} from './work.ts';

/** Faults of whole paths, the most telling first. Revocation is asked only about a path that passed all else. */
const PRECEDENCE: Fault['code'][] = ['revoked', 'revocation-unknown'];

/**
 * Resolves to a valid path, from the certificate to its anchor. Further certificates in the same file may complete it.
 * What the key may be used for is not judged.
 */
export async function validateCertificate(certificate: string | Uint8Array, trust: Trust): Promise<PathEntry[]> {
  const loaded = loadTrust(trust);
  const [leaf, ...sent] = isFile(certificate) ? readSentFile(certificate) : [];
  if (!leaf) throw new VerificationError('certificate-malformed', 'The certificate must be a string or bytes.');
  return describePath(await validatePath(leaf, sent, loaded));
}

/** The shortest valid path, leaf first. `sent` are the certificates that came with the leaf, and passed `checkSent`. */
export async function validatePath(
  leaf: PathCertificate,
  sent: readonly PathCertificate[],
  trust: LoadedTrust,
): Promise<Path> {
  const {anchors, revocation, time} = trust;
  const candidates = [...trust.intermediates, ...sent];
  const work = new Work();
  const signatures = new Signatures(work);
  const faults: Fault[] = [];

  function* pathsOf(target: PathCertificate, rules: LoadedTrust, found: Fault[] = []): Generator<Path> {
    const isSound = (link: PathCertificate, issuer?: PathCertificate): boolean =>
      (link.id === target.id || !authorityFault(link, !issuer)) &&
      !(issuer && signatures.faultOf(link, issuer)) &&
      !ownFault(link, time);
    for (const path of buildPaths(target, {anchors, candidates}, isSound, work)) {
      const fault = constraintFault(path, rules, work);
      if (fault) found.push(fault);
      else yield path;
    }
  }

  // The caller's policies are about the signer, not about who vouches for its status.
  const signerPaths = (signer: PathCertificate): Iterable<Path> =>
    pathsOf(signer, {anchors, intermediates: candidates, revocation, time});

  const checkRevocation = revocationCheck({revocation, time, candidates, pathsOf: signerPaths});

  let outOfWork: Fault | undefined;
  try {
    let checks = 0;
    for (const path of pathsOf(leaf, trust, faults)) {
      try {
        await checkRevocation(path);
        return path;
      } catch (error) {
        if (!(error instanceof VerificationError) || !PRECEDENCE.includes(error.code)) throw error;
        faults.push(error);
        if (++checks === PATH_LIMITS.revocationChecks) break;
      }
    }
  } catch (error) {
    if (!(error instanceof VerificationError) || error.code !== 'path-too-complex') throw error;
    outOfWork = error;
  }
  throw toError(mostTelling(faults) ?? diagnose(leaf, {anchors, candidates}, time) ?? outOfWork);
}

function mostTelling(faults: Fault[]): Fault | undefined {
  return PRECEDENCE.flatMap((code) => faults.find((fault) => fault.code === code) ?? [])[0] ?? faults[0];
}

function toError(fault: Fault = {code: 'certificate-untrusted', message: 'No valid path was found.'}): Error {
  return fault instanceof VerificationError ? fault : new VerificationError(fault.code, fault.message);
}
