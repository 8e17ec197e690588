/** `verifyJws` with a chain seen before, beside jose alone. Not part of `npm test`: docs/verify.md has the figures. */
import {sign} from 'node:crypto';
import {join} from 'node:path';
import {pathToFileURL} from 'node:url';
import {compactVerify, importX509} from 'jose';
import {prepareJws} from '../../core/jws/prepare.ts';
import {DIST} from '../support/build.ts';
import {issue, root, toPem} from '../support/pki.ts';

// The built package, since tsx adds work to each function that it makes.
const {verifyJws} = await import(pathToFileURL(join(DIST, 'verify/index.js')).href);
const [ROUNDS, CALLS] = [15, 300];
const origin = 'https://example.test';
const trustAnchors = [toPem(root.certificate)];

/** Processor time, which other work on the machine disturbs less than it does the clock. */
async function microseconds(call: () => Promise<unknown>): Promise<number> {
  const start = process.cpuUsage();
  for (let count = 0; count < CALLS; count++) await call();
  const {user, system} = process.cpuUsage(start);
  return (user + system) / CALLS;
}

/** The first rounds, which also pay for compiling, fall outside it. */
const median = (times: number[]) => times.sort((a, b) => a - b)[times.length >> 1]!;

for (const [jwa, type] of [
  ['RS256', 'rsa2048'],
  ['ES256', 'p256'],
] as const) {
  const {certificate, chain, privateKey} = await issue({key: type});
  const {signingInput, finish} = await prepareJws({
    ...{algorithm: {jwa}, keyId: 'key', chain: [certificate, ...chain], mediaType: 'text/plain', origin, nonce: 'once'},
    ...{issuedAt: Date.now(), payload: new Uint8Array(1024), detached: false, serialization: 'compact' as const},
  });
  const jws = finish(new Uint8Array(sign('sha256', signingInput, {key: privateKey, dsaEncoding: 'ieee-p1363'})));
  const key = await importX509(toPem(certificate), jwa);
  const [bare, full]: [number[], number[]] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    bare.push(await microseconds(() => compactVerify(jws, key)));
    full.push(await microseconds(() => verifyJws(jws, {trustAnchors, revocation: 'none', origin, nonce: 'once'})));
  }
  const [jose, own] = [median(bare), median(full)];
  console.log(`${jwa}: jose ${jose.toFixed(0)} µs, verifyJws ${own.toFixed(0)} µs, ${(own / jose).toFixed(2)} times`);
}
