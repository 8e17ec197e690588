/** `verifyJws` with a chain seen before, beside jose alone. */
import {sign} from 'node:crypto';
import {join} from 'node:path';
import {pathToFileURL} from 'node:url';
import {compactVerify, importX509} from 'jose';
import {prepareJws} from '../../../core/jws/prepare.ts';
import {DIST} from '../../support/build.ts';
import {issue, root, toPem} from '../../support/pki.ts';
import {interleave, type Figure, type Row} from '../row.ts';

const CALLS = 200;
const origin = 'https://example.test';
const trustAnchors = [toPem(root.certificate)];

/** Processor time, which other work on the machine disturbs less than it does the clock. */
async function microseconds(call: () => Promise<unknown>): Promise<number> {
  const start = process.cpuUsage();
  for (let count = 0; count < CALLS; count++) await call();
  const {user, system} = process.cpuUsage(start);
  return (user + system) / CALLS;
}

async function compare(jwa: 'RS256' | 'ES256', type: 'rsa2048' | 'p256'): Promise<Figure> {
  // The built package, since tsx adds work to each function that it makes.
  const {verifyJws} = await import(pathToFileURL(join(DIST, 'verify/index.js')).href);
  const {certificate, chain, privateKey} = await issue({key: type});
  const {signingInput, finish} = await prepareJws({
    ...{algorithm: {jwa}, keyId: 'key', chain: [certificate, ...chain], mediaType: 'text/plain', origin, nonce: 'once'},
    ...{issuedAt: Date.now(), payload: new Uint8Array(1024), detached: false, serialization: 'compact' as const},
  });
  const jws = finish(new Uint8Array(sign('sha256', signingInput, {key: privateKey, dsaEncoding: 'ieee-p1363'})));
  const key = await importX509(toPem(certificate), jwa);
  const samples = await interleave(
    {rounds: 15, warmUps: 10},
    {
      ours: () => microseconds(() => verifyJws(jws, {trustAnchors, revocation: 'none', origin, nonce: 'once'})),
      theirs: () => microseconds(() => compactVerify(jws, key)),
    },
  );
  return {
    what: `\`verifyJws\` of ${jwa}, chain seen before`,
    against: "jose's `compactVerify`, key imported",
    unit: 'µs',
    target: {ratio: 2},
    ...samples,
  };
}

export const row: Row = {measure: async () => [await compare('RS256', 'rsa2048'), await compare('ES256', 'p256')]};
