import {cpSync, mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {Readable} from 'node:stream';
import fc from 'fast-check';
import {afterAll, expect, onTestFinished, test, vi} from 'vitest';
import {CardsignError} from '../../../core/errors.ts';
import {HOST_METHODS} from '../../../core/messages/host.ts';
import {loadConfig} from '../../../native-host/config.ts';
import {readFrames} from '../../../native-host/messaging/framing.ts';
import {readTokenFile} from '../../../native-host/software-token/token-file.ts';
import {frame, HostClient} from '../../support/host-client.ts';
import {altered, damagedBytes, runs} from './arbitraries.ts';

const STORED = join(import.meta.dirname, '../../stored/home');
const home = mkdtempSync(join(tmpdir(), 'cardsign-fuzz-'));
cpSync(STORED, home, {recursive: true});
vi.stubEnv('CARDSIGN_HOME', home);
afterAll(() => rmSync(home, {recursive: true}));

const toJson = (value: unknown) =>
  JSON.stringify(value, (_, member) => (typeof member === 'bigint' ? 0 : member)) ?? '';

async function framesOf(bytes: Uint8Array, cuts: number[]) {
  const ends = [0, ...cuts.toSorted((a, b) => a - b), bytes.length];
  const chunks = ends.slice(1).map((end, at) => Buffer.from(bytes.subarray(ends[at], end)));
  const bodies: string[] = [];
  for await (const body of readFrames(Readable.from(chunks))) bodies.push(body.toString());
  return bodies;
}

test('frames come whole however they are cut, and damaged ones end in a clear error at worst', async () => {
  const cuts = fc.array(fc.nat(60));
  const whole = fc.asyncProperty(fc.array(fc.string({unit: 'grapheme'})), cuts, async (bodies, at) => {
    expect(await framesOf(Buffer.concat(bodies.map(frame)), at)).toEqual(bodies);
  });
  await fc.assert(whole, runs(100));
  const damaged = fc.asyncProperty(
    damagedBytes(Buffer.concat(['one', '', 'three'].map(frame))),
    cuts,
    async (bytes, at) => {
      await framesOf(bytes, at).catch((error) => expect(error.reason).toBe('too-large'));
    },
  );
  await fc.assert(damaged, runs(100));
});

test('the host answers every request once, never repeats a PIN, and limits how many are open', async () => {
  const host = new HostClient();
  onTestFinished(async () => void (await host.close()));
  const [pin, der] = ['73914682', 'AAAA'];
  const input = {scheme: 'ECDSA', hash: 'SHA-256', data: der, publicKey: der};
  // Members that a method does not know are ignored, so one object serves for all.
  const params = {
    ...{
      token: 't',
      pin,
      newPin: pin,
      password: pin,
      confirmedLastTry: false,
      request: 0,
      origin: 'https://example.com',
    },
    ...{
      publicKey: der,
      publicKeys: [der],
      inputs: [input],
      hash: 'SHA-1',
      ciphertext: der,
      point: der,
      certificate: der,
    },
    ...{
      certificates: [{certificate: der, nickname: 'n'}],
      caCertificates: [der],
      wanted: [{name: 'n', algorithms: []}],
    },
    keys: [{type: 'EC', curve: 'P-256', label: 'l', usage: 'sign', exportable: false}],
    challenges: [{hash: 'SHA-1', witness: der, ciphertext: der}],
  };
  const methods = fc.constantFrom(...Object.keys(HOST_METHODS).filter((method) => method !== 'watch'));
  const requests = fc.oneof(
    fc
      .record({protocol: fc.constant(1), method: methods, params: altered(params)})
      .map((request) => frame(toJson({id: 1, ...request}))),
    altered({protocol: 1, id: 1, method: 'sign', params: {pin}}).map((request) => frame(toJson(request))),
    damagedBytes(Buffer.from(toJson({protocol: 1, id: 1, params: {pin}}))).map((body) =>
      frame(Buffer.from(body).toString()),
    ),
  );
  const property = fc.asyncProperty(requests, async (request) => {
    host.write(request);
    const reply = await host.reply(() => true);
    expect(host.replies.splice(0)).toHaveLength(1);
    expect(JSON.stringify(reply)).not.toMatch(new RegExp(`${pin}|"(internal|host-failed)"`));
  });
  await fc.assert(property, {...runs(200), examples: [[frame('['.repeat(100_000) + ']'.repeat(100_000))]]});

  const watches = Array.from({length: 1025}, (_, at) => frame({protocol: 1, id: at + 1, method: 'watch', params: {}}));
  host.write(Buffer.concat(watches));
  expect(await host.outcome(1025)).toMatchObject({error: {reason: 'too-large'}});
  host.write(frame({protocol: 1, id: 2000, method: 'cancel', params: {request: 1}}));
  expect(await host.outcome(1)).toMatchObject({error: {reason: 'aborted'}});
  expect(host.stderr).toBe('');
});

test.for([
  ['config.json', async () => (await loadConfig(join(home, 'none'))).problems],
  [
    'software-token.json',
    () =>
      readTokenFile().then(
        () => [],
        (error) => [error],
      ),
  ],
] as const)('a damaged or huge %s is reported by name', async ([name, problems]) => {
  const sound = readFileSync(join(STORED, name));
  const contents = fc.oneof(damagedBytes(sound), altered(JSON.parse(sound.toString())).map(toJson));
  const property = fc.asyncProperty(contents, async (content) => {
    writeFileSync(join(home, name), content);
    for (const problem of await problems()) expect(problem instanceof CardsignError && problem.message).toContain(name);
  });
  await fc.assert(property, runs(60));
  truncateSync(join(home, name), 65 * 2 ** 20);
  expect(String(await problems())).toContain('limit of 64 MiB');
});
