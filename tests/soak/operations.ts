/** What a page asks for in a round, and how its result is judged. */
import {createHash, createPublicKey} from 'node:crypto';
import {compactVerify} from 'jose';
import {expect} from 'vitest';
import type {Call} from '../support/browser/index.ts';
import {issueFromPkcs10, openssl, pkcs7Response} from '../support/ca.ts';
import type {Approved} from './audit.ts';
import type {Intent} from './person.ts';
import type {OperationName, Round} from './plan.ts';
import {credentials, HOLDER, PLACES, type Scene} from './scene.ts';

export interface Operation {
  start(): Promise<Call<unknown>>;
  /** Missing if no window opens. */
  intent?: Intent;
  /** What the card may sign, if the card is used. */
  items?: Approved['items'];
  /** Resolves once the page has been told of a first key, while the others are still being stored. */
  underWay?(): Promise<unknown>;
  /** Throws unless the result is right, and notes what is now stored. */
  accept(result: never): unknown;
}

const signer = credentials['9c'];
const base64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');
const sha256 = (data: string | Uint8Array): Buffer => createHash('sha256').update(data).digest();
const base64url = (text: string): string => Buffer.from(text).toString('base64url');

/** The header of a JWS that has been verified. Another for the same origin differs from it only by its time. */
const headers = new Map<string, object>();

function isDigestOf(text: string, origin: string): (digest: Buffer) => boolean {
  const since = Math.floor(Date.now() / 1000);
  return (digest) => {
    const times = Array.from({length: Math.ceil(Date.now() / 1000) - since + 1}, (_, index) => since + index);
    const inputs = times.map((iat) => `${base64url(JSON.stringify({...headers.get(origin), iat}))}.${base64url(text)}`);
    return inputs.some((input) => sha256(input).equals(digest));
  };
}

export function signing({tab, origin}: Pick<Scene, 'tab' | 'origin'>, texts: string[]): Operation {
  return {
    intent: PLACES.card,
    items: texts.map((text) => isDigestOf(text, origin)),
    start: () =>
      tab.start(async (all) => {
        const options = {algorithm: 'ES256', mediaType: 'text/plain'};
        if (all.length === 1) return [await crypto.signData(all[0]!, options)];
        const items = all.map((data) => ({data}));
        return crypto.signBatch(items, {...options, format: 'jws'});
      }, texts),
    async accept(results: string[]) {
      const verified = await Promise.all(results.map((jws) => compactVerify(jws, signer.publicKey)));
      expect(verified.map(({payload}) => Buffer.from(payload).toString())).toEqual(texts);
      for (const {protectedHeader} of verified) expect(protectedHeader.origin).toBe(origin);
      headers.set(origin, verified[0]!.protectedHeader);
    },
  };
}

function startRequest({tab}: Pick<Scene, 'tab'>, subject: string): Promise<Call<string>> {
  return tab.start(
    (name) =>
      crypto.requestCertificate({subject: name, algorithm: 'ES256', keyUsage: ['digitalSignature', 'nonRepudiation']}),
    subject,
  );
}

/** The public key of a request whose signature OpenSSL accepts. */
function provenKey(csr: string): string {
  const printed = openssl('req -in csr -verify -pubkey -noout', {csr}).toString();
  expect(printed).toContain('verify OK');
  return base64(createPublicKey(printed).export({type: 'spki', format: 'der'}));
}

export function newKey(
  scene: Pick<Scene, 'tab' | 'stored'>,
  {number, token}: Pick<Round, 'number' | 'token'>,
): Operation {
  return {
    intent: PLACES[token],
    start: () => startRequest(scene, `CN=Round ${number}`),
    accept(csr: string) {
      scene.stored.publicKeys.push(provenKey(csr));
      scene.stored.requests[token].push(csr);
    },
  };
}

/** The page notes each key as it is told of it, where the note outlasts the page. */
function siteKeys({tab}: Scene, {number}: Round): Operation {
  return {
    start: () =>
      tab.start(async (round) => {
        for (const name of ['a', 'b', 'c', 'd']) {
          const key = await crypto.keys.generateKey(round + name, {name: 'ECDSA', namedCurve: 'P-256'}, false, [
            'sign',
            'verify',
          ]);
          sessionStorage.setItem(key.id, key.name);
        }
        return Object.values(sessionStorage).filter((name: string) => name.startsWith(round)).length;
      }, `Round ${number} `),
    underWay: () =>
      tab.evaluate(async (first) => {
        while (!Object.values(sessionStorage).includes(first)) await new Promise((resolve) => setTimeout(resolve));
      }, `Round ${number} a`),
    accept: (count: number) => expect(count).toBe(4),
  };
}

function renewal(scene: Scene): Operation {
  return {
    intent: PLACES.card,
    items: [() => true],
    start: () => startRequest(scene, `CN=${HOLDER}`),
    accept: (csr: string) =>
      expect(provenKey(csr)).toBe(base64(signer.publicKey.export({type: 'spki', format: 'der'}))),
  };
}

export function importing({tab, stored}: Pick<Scene, 'tab' | 'stored'>, {token}: Pick<Round, 'token'>): Operation {
  const certificate = issueFromPkcs10(stored.requests[token].shift()!);
  return {
    intent: {pin: PLACES[token].pin},
    start: () =>
      tab.start(async (response) => {
        const failure = await crypto.importUserCertificatesAsync(null, response, false);
        if (failure) throw new Error(failure);
      }, pkcs7Response(certificate)),
    accept: () => stored.certificates.push(base64(certificate)),
  };
}

export const OPERATIONS: Record<OperationName, (scene: Scene, round: Round) => Operation> = {
  signature: (scene, {number}) => signing(scene, [`Round ${number}`]),
  batch: (scene, {number}) =>
    signing(
      scene,
      [1, 2, 3, 4].map((item) => `Round ${number}, item ${item}`),
    ),
  'site-key': siteKeys,
  'token-key': newKey,
  renewal,
  import: importing,
};
