/**
 * RFC 5280's policy processing. Its tree can grow exponentially, but the verdict needs only the deepest level, with the
 * nodes that expect the same policy merged.
 */
import {isSelfIssued, quoteSubject, type PathCertificate} from '../certificates/read.ts';
import type {Fault} from '../errors.ts';
import type {LoadedTrust} from '../trust.ts';
import type {Path} from './build.ts';
import type {Work} from './work.ts';

const ANY_POLICY = '2.5.29.32.0';

/** The policies that the next certificate may assert, and for each whether it stands for one that the caller wants. */
type Level = Map<string, boolean>;
type IsWanted = (policy: string) => boolean;

export function policyFault(path: Path, trust: LoadedTrust, work: Work): Fault | undefined {
  const {policies: wanted} = trust;
  const isWanted: IsWanted = (policy) => !wanted || wanted.includes(policy) || wanted.includes(ANY_POLICY);
  let level: Level = new Map([[ANY_POLICY, true]]);
  // How many more certificates may pass before each rule sets in.
  let explicit = wanted ? 0 : Infinity;
  let mapping = trust.inhibitPolicyMapping ? 0 : Infinity;
  let any = trust.inhibitAnyPolicy ? 0 : Infinity;

  for (const [height, certificate] of [...path.entries()].reverse()) {
    const isLeaf = height === 0;
    if (isLeaf || height < path.length - 1) {
      const counts = isLeaf || !isSelfIssued(certificate);
      work.spend('comparisons', level.size + certificate.policies.length + certificate.policyMappings.length);
      level = assertPolicies(level, certificate.policies, any > 0 || !counts, isWanted);
      if (!isLeaf && mapsAnyPolicy(certificate)) {
        return {code: 'policy', message: `The certificate of ${quoteSubject(certificate)} maps anyPolicy.`};
      }
      if (!isLeaf) level = mapPolicies(level, certificate, mapping > 0, isWanted);
      if (counts) [explicit, mapping, any] = [explicit - 1, mapping - 1, any - 1];
    }
    explicit = Math.min(explicit, certificate.requireExplicitPolicy);
    mapping = Math.min(mapping, certificate.inhibitPolicyMapping);
    any = Math.min(any, certificate.inhibitAnyPolicy);
  }

  if (explicit > 0 || [...level.values()].includes(true)) return undefined;
  const lack = wanted ? `none of the policies ${wanted.join(', ')}` : 'no policy, and a CA on it requires one';
  return {code: 'policy', message: `The path of ${quoteSubject(path[0])} is valid for ${lack}.`};
}

/** 6.1.3 (d) and (e). */
function assertPolicies(level: Level, policies: string[], mayUseAny: boolean, isWanted: IsWanted): Level {
  const next: Level = new Map(mayUseAny && policies.includes(ANY_POLICY) ? level : []);
  for (const policy of policies) {
    const standing = policy === ANY_POLICY ? undefined : standingOf(policy, level, isWanted);
    if (standing !== undefined) next.set(policy, standing);
  }
  return next;
}

/** 6.1.4 (b). A policy that is mapped no longer stands for itself, even where the mapping may not be followed. */
function mapPolicies(level: Level, {policyMappings}: PathCertificate, mayMap: boolean, isWanted: IsWanted): Level {
  const next = new Map(level);
  for (const {issuerDomainPolicy} of policyMappings) next.delete(issuerDomainPolicy);
  for (const {issuerDomainPolicy: from, subjectDomainPolicy: to} of mayMap ? policyMappings : []) {
    const standing = standingOf(from, level, isWanted);
    if (standing !== undefined) next.set(to, standing || next.get(to) === true);
  }
  return next;
}

/** A policy that enters under anyPolicy is in the anchor's terms, and so in the caller's. */
function standingOf(policy: string, level: Level, isWanted: IsWanted): boolean | undefined {
  return level.get(policy) ?? (level.has(ANY_POLICY) ? isWanted(policy) : undefined);
}

function mapsAnyPolicy({policyMappings}: PathCertificate): boolean {
  return policyMappings.some((pair) => [pair.issuerDomainPolicy, pair.subjectDomainPolicy].includes(ANY_POLICY));
}
