import {createHash, webcrypto} from 'node:crypto';
import fc from 'fast-check';
import {afterAll, describe, expect, test, vi} from 'vitest';
import {stream} from '../../content/page/stream/stream.ts';
import {finishDigest, updateDigest} from '../../core/digest/resumable.ts';

const {subtle} = webcrypto;
const RUNS = {seed: 4, numRuns: 40, endOnFailure: true};
const HASHES = ['SHA-1', 'SHA-256', 'SHA-384', 'SHA-512'];

/** Node lacks these two classes of a browser. */
class DetailedEvent extends Event {
  constructor(type, details) {
    super(type);
    Object.assign(this, details);
  }
}
vi.stubGlobal('ProgressEvent', DetailedEvent);
vi.stubGlobal('ErrorEvent', DetailedEvent);
vi.stubGlobal('isSecureContext', true);
Promise.withResolvers ??= () => {
  const parts = {};
  return Object.assign(parts, {promise: new Promise((resolve, reject) => Object.assign(parts, {resolve, reject}))});
};
afterAll(() => void vi.unstubAllGlobals());

const cuts = fc.array(fc.nat(), {maxLength: 8});

function split(whole, places) {
  const edges = [0, ...places.map((place) => place % (whole.length + 1)).sort((a, b) => a - b), whole.length];
  return edges.slice(1).map((end, index) => whole.slice(edges[index], end));
}

function feed(operation, chunks) {
  for (const chunk of chunks) operation.processData(chunk);
  return operation.complete();
}

function eventsOf(operation) {
  const seen = [];
  for (const type of ['progress', 'complete', 'error', 'abort']) operation[`on${type}`] = () => seen.push(type);
  return seen;
}

const gcm = {name: 'AES-GCM', iv: new Uint8Array(12)};
const gcmKey = await subtle.generateKey({name: 'AES-GCM', length: 256}, false, ['encrypt', 'decrypt']);
const hmacKey = await subtle.generateKey({name: 'HMAC', hash: 'SHA-256'}, false, ['sign', 'verify']);

describe('any split of the input gives the one-shot result', () => {
  const bytes = fc.uint8Array({maxLength: 600, size: 'max'});

  test.each([
    gcm,
    {name: 'AES-CBC', iv: new Uint8Array(16)},
    {name: 'AES-CTR', counter: new Uint8Array(16), length: 64},
  ])('$name', async (algorithm) => {
    const key = await subtle.generateKey({name: algorithm.name, length: 128}, false, ['encrypt', 'decrypt']);
    const property = fc.asyncProperty(bytes, cuts, async (data, places) => {
      const sealed = new Uint8Array(await feed(stream.encrypt(algorithm, key), split(data, places)));
      expect(sealed).toEqual(new Uint8Array(await subtle.encrypt(algorithm, key, data)));
      expect(new Uint8Array(await feed(stream.decrypt(algorithm, key), split(sealed, places)))).toEqual(data);
    });
    await fc.assert(property, RUNS);
  });

  test('signing and verifying', async () => {
    const property = fc.asyncProperty(bytes, cuts, async (data, places) => {
      const mac = await subtle.sign('HMAC', hmacKey, data);
      expect(Buffer.from(await feed(stream.sign('HS256', hmacKey), split(data, places)))).toEqual(Buffer.from(mac));
      expect(await feed(stream.verify('hmac', hmacKey, mac), split(data, places))).toBe(true);
      expect(await feed(stream.verify('hmac', hmacKey, mac), [...split(data, places), 'x'])).toBe(false);
    });
    await fc.assert(property, RUNS);
  });

  test('text, even when cut inside a surrogate pair', async () => {
    const property = fc.asyncProperty(fc.string({unit: 'binary'}), cuts, async (text, places) => {
      const digest = await feed(stream.digest('SHA-256'), split(text, places));
      expect(Buffer.from(digest)).toEqual(createHash('sha256').update(text).digest());
    });
    await fc.assert(property, {...RUNS, examples: [['a😀b', [2, 2]]]});
  });

  test.each(HASHES)('%s, resumed from a saved state', async (name) => {
    const property = fc.asyncProperty(bytes, fc.array(fc.nat(2)), async (data, blocks) => {
      let [state, at] = [undefined, 0];
      for (const count of blocks) {
        if (at + count * 128 > data.length) break;
        state = structuredClone(await updateDigest({name, state, data: data.subarray(at, (at += count * 128))}));
      }
      const digest = await finishDigest({name, state, data: data.subarray(at)});
      expect(Buffer.from(digest)).toEqual(createHash(name).update(data).digest());
    });
    await fc.assert(property, RUNS);
  });
});

describe('a stream', () => {
  test('copies its input and parameters at once', async () => {
    const [iv, data] = [new Uint8Array(12), Uint8Array.of(0, 1, 2, 3)];
    const operation = stream.encrypt({name: 'AES-GCM', params: {iv}}, gcmKey);
    operation.processData(new DataView(data.buffer, 1, 2));
    for (const buffer of [iv, data]) buffer.fill(9);
    expect(Buffer.from(await subtle.decrypt(gcm, gcmKey, await operation.complete()))).toEqual(Buffer.of(1, 2));
  });

  test('gives nothing of a message whose tag is wrong', async () => {
    const sealed = new Uint8Array(await subtle.encrypt(gcm, gcmKey, new Uint8Array(100)));
    sealed[sealed.length - 1] ^= 1;
    const operation = stream.decrypt(gcm, gcmKey);
    const seen = eventsOf(operation);
    await expect(feed(operation, [sealed])).rejects.toMatchObject({name: 'OperationError'});
    expect([seen, operation.result]).toEqual([['progress', 'error'], null]);
  });

  test('keeps its result when it is misused after complete()', async () => {
    const operation = stream.digest('SHA-1');
    const seen = eventsOf(operation);
    const done = feed(operation, ['a']);
    for (const late of [operation.processData('b'), operation.complete()]) {
      await expect(late).rejects.toMatchObject({name: 'InvalidStateError', reason: 'stream-ended'});
    }
    await done;
    await operation.abort();
    expect(Buffer.from(operation.result)).toEqual(createHash('sha1').update('a').digest());
    expect(seen).toEqual(['progress', 'complete']);
  });

  test('has no result once aborted, even after complete()', async () => {
    const operation = stream.sign('HMAC', hmacKey);
    const seen = eventsOf(operation);
    const done = feed(operation, ['a']);
    operation.abort();
    await expect(done).rejects.toMatchObject({name: 'AbortError'});
    await feed(stream.sign('HMAC', hmacKey), ['a']);
    expect([seen, operation.result]).toEqual([['abort'], null]);
  });

  test.each([
    ['no algorithm', () => stream.digest(), [], 'invalid-argument'],
    ['an algorithm that is no hash', () => stream.digest('AES-GCM'), [], 'unsupported-algorithm'],
    ['no key', () => stream.sign('HMAC'), [], 'invalid-argument'],
    ['a key for another use', () => stream.sign('HMAC', gcmKey), [], 'key-mismatch'],
    ['a key with another hash', () => stream.sign('HS512', hmacKey), [], 'key-mismatch'],
    ['a number as input', () => stream.digest('SHA-1'), ['a', 42, 'b'], 'invalid-argument'],
    ['half a pair at the end', () => stream.digest('SHA-1'), ['a\ud83d'], 'invalid-data'],
    ['bytes inside a pair', () => stream.digest('SHA-1'), ['\ud83d', Buffer.of(1), '\ude00'], 'invalid-data'],
    ['input past the limit', () => stream.sign('HMAC', hmacKey), ['a', new ArrayBuffer(2 ** 28)], 'too-large'],
  ])('reports %s in one error event', async (_what, start, chunks, reason) => {
    const operation = start();
    const seen = eventsOf(operation);
    await expect(feed(operation, chunks)).rejects.toMatchObject({reason});
    expect([seen, operation.error.reason]).toEqual([['error'], reason]);
  });
});
