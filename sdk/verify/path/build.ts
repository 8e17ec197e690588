import {keyIdOf, withInheritedParameters} from '../certificates/keys.ts';
import type {PathCertificate} from '../certificates/read.ts';
import {PATH_LIMITS} from './limits.ts';
import type {Work} from './work.ts';

/** The leaf first, the anchor last. */
export type Path = readonly [PathCertificate, ...PathCertificate[]];

export interface Pool {
  anchors: readonly PathCertificate[];
  /** Untrusted, and in any order. */
  candidates: readonly PathCertificate[];
}

/** Whether a path may go on from `issuer` to `certificate`. An anchor has no issuer. */
export type LinkTest = (certificate: PathCertificate, issuer?: PathCertificate) => boolean;

/**
 * The paths from an anchor to the leaf whose links pass the test, shortest first. They grow from the anchor down, so no
 * signature is ever checked with a key that the sender alone vouches for.
 */
export function* buildPaths(leaf: PathCertificate, pool: Pool, accepts: LinkTest, work: Work): Generator<Path> {
  if (pool.anchors.some(({id}) => id === leaf.id)) {
    if (accepts(leaf)) yield [leaf];
    return;
  }
  const {distances, issuedBy} = survey(leaf, pool.candidates);
  // Unfinished paths, by the least length at which they can reach the leaf.
  const queues: Path[][] = [];
  function enqueue(path: Path): void {
    const length = path.length + (distances.get(path[0].subjectId) ?? Infinity);
    if (length <= PATH_LIMITS.pathLength) (queues[length] ??= []).push(path);
  }

  for (const anchor of pool.anchors) if (distances.has(anchor.subjectId) && accepts(anchor)) enqueue([anchor]);
  for (let length = 0; length < queues.length; length++) {
    for (let path = queues[length]?.pop(); path; path = queues[length]?.pop()) {
      const [issuer] = path;
      for (const candidate of issuedBy.get(issuer.subjectId) ?? []) {
        work.spend('links');
        const next = withInheritedParameters(candidate, issuer);
        if (candidate === leaf) {
          if (accepts(next, issuer)) yield [next, ...path];
        } else if (!path.some((link) => isSameAuthority(link, next)) && accepts(next, issuer)) {
          enqueue([next, ...path]);
        }
      }
    }
  }
}

interface Survey {
  /** For each name that leads to the leaf, the fewest certificates on the way. */
  distances: Map<string, number>;
  /** The certificates on such a way, by their issuer's name. */
  issuedBy: Map<string, PathCertificate[]>;
}

/** Walks up from the leaf by names alone, so that the search enters no part of a bridge that leads elsewhere. */
function survey(leaf: PathCertificate, candidates: readonly PathCertificate[]): Survey {
  const bySubject = new Map<string, PathCertificate[]>();
  for (const candidate of candidates) addTo(bySubject, candidate.subjectId, candidate);
  const distances = new Map([[leaf.issuerId, 1]]);
  const issuedBy = new Map([[leaf.issuerId, [leaf]]]);
  const seen = new Set([leaf.id]);
  // A map's iterator also visits what is added on the way.
  for (const [name, distance] of distances) {
    for (const certificate of bySubject.get(name) ?? []) {
      if (seen.has(certificate.id)) continue;
      seen.add(certificate.id);
      addTo(issuedBy, certificate.issuerId, certificate);
      if (!distances.has(certificate.issuerId)) distances.set(certificate.issuerId, distance + 1);
    }
  }
  return {distances, issuedBy};
}

function addTo(groups: Map<string, PathCertificate[]>, name: string, certificate: PathCertificate): void {
  const group = groups.get(name);
  if (group) group.push(certificate);
  else groups.set(name, [certificate]);
}

/** A name and key that come twice are a cycle. A name alone may come again: that is a CA changing its key. */
function isSameAuthority(a: PathCertificate, b: PathCertificate): boolean {
  return a.subjectId === b.subjectId && keyIdOf(a) === keyIdOf(b);
}
