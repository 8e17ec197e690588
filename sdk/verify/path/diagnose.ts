import {formatName} from '../../../core/certificates/name.ts';
import {quoteSubject, type PathCertificate} from '../certificates/read.ts';
import type {Fault} from '../errors.ts';
import {buildPaths, type LinkTest, type Path, type Pool} from './build.ts';
import {authorityFault, ownFault} from './rules.ts';
import {Signatures} from './signatures.ts';
import {Work} from './work.ts';

/**
 * Why no path has only sound links. The fault is taken from the chain that comes nearest: one that is sound down to the
 * leaf, else one of genuine signatures, else one of matching names. So a forgery is never reported as merely expired.
 */
export function diagnose(leaf: PathCertificate, pool: Pool, time: number): Fault | undefined {
  const work = new Work();
  const signatures = new Signatures(work);
  const forgery: Finder = (link, issuer) => issuer && signatures.faultOf(link, issuer);
  const misuse: Finder = (link, issuer) => (link.id === leaf.id ? undefined : authorityFault(link, !issuer));
  const unfitness: Finder = (link) => ownFault(link, time);
  const tests: LinkTest[] = [
    (link, issuer) =>
      !forgery(link, issuer) && !misuse(link, issuer) && (link.id === leaf.id || !unfitness(link, issuer)),
    (link, issuer) => !forgery(link, issuer),
    (link, issuer) => !link.authorityKeyId || !issuer?.subjectKeyId || link.authorityKeyId === issuer.subjectKeyId,
  ];
  for (const test of tests) {
    const [path] = buildPaths(leaf, pool, once(test), work);
    if (path) return find(path, forgery) ?? find(path, misuse) ?? find(path, unfitness);
  }
  return untrusted(leaf, pool);
}

type Finder = (certificate: PathCertificate, issuer?: PathCertificate) => Fault | undefined;

/** From the anchor down. */
function find(path: Path, finder: Finder): Fault | undefined {
  return path.reduceRight<Fault | undefined>((fault, link, index) => fault ?? finder(link, path[index + 1]), undefined);
}

/** One chain is enough here, so no certificate need be reached in a second way. */
function once(test: LinkTest): LinkTest {
  const reached = new Set<string>();
  return (link, issuer) => {
    if (reached.has(link.id) || !test(link, issuer)) return false;
    reached.add(link.id);
    return true;
  };
}

/** Names the issuer at which the chain breaks off, since that is the certificate to go and find. */
function untrusted(leaf: PathCertificate, {anchors, candidates}: Pool): Fault {
  const chain = new Set([leaf]);
  let top = leaf;
  for (top of chain) {
    const {issuerId} = top;
    const issuer = candidates.find(({subjectId}) => subjectId === issuerId);
    if (issuer) chain.add(issuer);
  }
  const end = JSON.stringify(formatName(top.issuer));
  const twin = anchors.some(({subjectId}) => subjectId === top.issuerId) ? ', whose anchor has another key' : '';
  const message = `No path leads from ${quoteSubject(leaf)} to a trust anchor. Its chain ends at the issuer ${end}${twin}.`;
  return {code: 'certificate-untrusted', message};
}
