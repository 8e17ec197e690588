/** Queries, names, quotas, attributes and clones. */
import {randomBytes} from 'node:crypto';
import {expect, test} from 'vitest';
import {LIMITS} from '../../../core/limits.ts';
import {intermediate, root} from '../../support/pki.ts';
import {X509Certificate} from '@peculiar/x509';
import {freshTab, namesIn, type Scene} from './scene.ts';

export function store(scene: Scene): void {
  test('queries find what they name, and an unknown criterion is a TypeError', async () => {
    const tab = await freshTab(scene);
    const got = await tab.evaluate(async () => {
      const {keys} = crypto;
      const oaep = {name: 'RSA-OAEP', hash: 'SHA-256', modulusLength: 1024, publicExponent: Uint8Array.of(1, 0, 1)};
      await keys.generateKey('oaep', oaep, true, ['decrypt']);
      await keys.generateKey('sealed', oaep, false, ['decrypt']);
      await keys.generateKey('passing', oaep, true, ['decrypt'], {temporary: true});
      await keys.generateKey('cbc', {name: 'AES-CBC', length: 128}, false, ['encrypt']);
      const a = (await keys.generateKey('gcm', {name: 'AES-GCM', length: 128}, false, ['encrypt'])).id;
      const b = (await keys.generateKey('AuthKey', 'ES256', false, ['sign'])).id;
      const found = await Promise.all([
        crypto.queryKey({algorithm: 'RSA', mode: 'OAEP', extractable: true, temporary: false}),
        crypto.queryKey({algorithm: 'AES', mode: 'CBC'}),
        crypto.queryKey({id: [a, b]}),
        crypto.queryKey({name: 'AuthKey'}),
        new Promise((oncomplete) => void crypto.getKeysByName({name: 'Auth*', oncomplete})),
      ]);
      return [...found.map((list) => list.map(({name}) => name).join()), await refusal(crypto.queryKey({nmae: 'cbc'}))];
    });
    expect(got).toEqual(['oaep', 'cbc', 'gcm,AuthKey', 'AuthKey', 'AuthKey', 'TypeError invalid-argument']);

    const names = [root, intermediate].map(({certificate}) => [
      ...new Uint8Array(new X509Certificate(certificate).subjectName.toArrayBuffer()),
    ]);
    const call = await tab.start(async (names) => {
      const [der1, der2] = names.map((name) => new Uint8Array(name));
      const found = await crypto.queryKey({operation: 'sign', certificate: {issuer: [der1, der2]}});
      return found.map(({certificates}) => certificates.length > 0);
    }, names);
    await (await scene.browser.nextWindow()).press('Allow');
    expect(await call.value()).toEqual([true]);
  });

  test('the bytes of a non-extractable key are in no answer, whatever the page claims', async () => {
    const tab = await freshTab(scene);
    const secret = randomBytes(32);
    const {refused, seen} = await tab.evaluate(async (secret) => {
      const {subtle, keys} = crypto;
      const key = await keys.importKey('secret', 'raw', bytes(secret), 'AES-KW', false, ['wrapKey']);
      const pair = await keys.generateKey('pair', 'ES256', false, ['sign']);
      const ordinary = await subtle.generateKey({name: 'AES-KW', length: 128}, true, ['wrapKey']);
      const calls = [
        subtle.exportKey('raw', key),
        subtle.exportKey('jwk', {...key, extractable: true}),
        subtle.exportKey('pkcs8', pair),
        subtle.exportKey('jwk', pair),
        subtle.wrapKey('raw', key, key, 'AES-KW'),
        subtle.wrapKey('raw', key, ordinary, 'AES-KW'),
      ];
      return {refused: await Promise.all(calls.map(refusal)), seen: JSON.stringify(await keys.list())};
    }, secret.toString('hex'));
    expect(refused).toEqual(Array(6).fill('InvalidAccessError key-mismatch'));
    expect(seen).toContain('AES-KW');
    for (const encoding of ['hex', 'base64', 'base64url'] as const)
      expect(seen).not.toContain(secret.toString(encoding));
  });

  test('a name is given once, also in a race, and quotas hold', async () => {
    const tab = await freshTab(scene);
    const got = await tab.evaluate(async (limits) => {
      const {keys} = crypto;
      const make = (name: string, options = {}) => keys.generateKey(name, 'HS256', false, ['sign'], options);
      const race = await Promise.all([false, true, false].map((temporary) => refusal(make('one', {temporary}))));
      const [{id}] = await keys.list();
      const again = await refusal(make('one'));
      const many = Object.fromEntries(Array.from({length: limits.attributes + 1}, (_, at) => [at, '']));
      const tooLarge = await Promise.all(
        [
          make('a', {attributes: many}),
          make('b', {attributes: {a: 'é'.repeat(limits.attributeBytes / 2)}}),
          keys.importKey('c', 'raw', new Uint8Array(limits.keyBytes + 1), 'HS256', false, ['sign']),
          keys.generateKey('d', {name: 'RS256', modulusLength: limits.modulusLength + 8}, false, ['sign']),
        ].map(refusal),
      );
      const filling = await Promise.all(
        Array.from({length: limits.keysPerOrigin}, (_, at) => refusal(make(`key ${at}`))),
      );
      const isKept = (await keys.get(id)).name === 'one';
      await keys.removeKey(id);
      const overQuota = filling.filter((outcome) => outcome !== 'accepted');
      return {race: race.sort(), again, tooLarge, overQuota, isKept, afterRemoval: await refusal(make('one'))};
    }, LIMITS);
    const [taken, full] = ['ConstraintError name-taken', 'QuotaExceededError too-large'];
    expect(got).toEqual({
      race: [taken, taken, 'accepted'],
      again: taken,
      tooLarge: Array(4).fill(full),
      overQuota: [full],
      isKept: true,
      afterRemoval: 'accepted',
    });
  });

  test('an origin that uses up its share of memory leaves room for others', async () => {
    const [greedy, other] = [await freshTab(scene), await freshTab(scene)];
    const fill = async (most: number, size: number) => {
      const options = {temporary: true, attributes: {a: 'a'.repeat(size)}};
      for (let made = 0; made < most; made++) {
        const outcome = await refusal(crypto.keys.generateKey(`key ${made}`, 'HS256', false, ['sign'], options));
        if (outcome !== 'accepted') return {made, outcome};
      }
      return {made: most};
    };
    const size = LIMITS.attributeBytes - 1;
    const {made, outcome} = await greedy.evaluate(fill, LIMITS.keysPerOrigin, size);
    expect(outcome).toBe('QuotaExceededError too-large');
    expect((made * size) / LIMITS.keyMemoryBytesPerOrigin).toBeCloseTo(1, 0);
    expect(await other.evaluate(fill, 2, size)).toEqual({made: 2});
  });

  test('attributes live as long as their key, and read-only ones stay', async () => {
    const tab = await freshTab(scene);
    const got = await tab.evaluate(async () => {
      const make = (options = {}) => crypto.keys.generateKey('key', 'HS256', false, ['sign'], options);
      const key = await make({attributes: {a: '1', b: '2'}, readOnlyAttributes: {owner: 'alice'}});
      const {attributes} = key;
      await Promise.all([attributes.setItem('__proto__', 3), attributes.setItem('a', '4'), attributes.removeItem('b')]);
      const values = await Promise.all(['__proto__', 'a', 'b', 'owner'].map((name) => attributes.getItem(name)));
      const refused = await Promise.all(
        [attributes.setItem('owner', 'eve'), attributes.removeItem('owner')].map(refusal),
      );
      await attributes.clear();
      const cleared = await attributes.keys();
      await crypto.keys.removeKey(key);
      return {
        values,
        refused,
        cleared,
        successor: await (await make()).attributes.keys(),
        gone: await refusal(attributes.keys()),
      };
    });
    expect(got).toEqual({
      values: ['3', '4', null, 'alice'],
      refused: Array(2).fill('NoModificationAllowedError read-only'),
      cleared: ['owner'],
      successor: [],
      gone: 'InvalidAccessError key-unavailable',
    });
  });

  test('a clone from IndexedDB names the same key', async () => {
    const tab = await freshTab(scene);
    const got = await tab.evaluate(async () => {
      const done = <T>(request: IDBRequest<T>) =>
        new Promise<T>((resolve) => (request.onsuccess = () => resolve(request.result)));
      const key = await crypto.keys.generateKey('key', 'ES256', false, ['sign', 'verify'], {attributes: {a: '1'}});
      const opening = indexedDB.open('keys');
      opening.onupgradeneeded = () => opening.result.createObjectStore('keys').put(key, 1);
      const clone = await done((await done(opening)).transaction('keys').objectStore('keys').get(1));
      const revived = await crypto.keys.get(clone);
      const signature = await crypto.subtle.sign('ES256', revived, bytes('00'));
      const facts = [
        revived instanceof CryptoKey && Object.isFrozen(revived),
        await crypto.subtle.verify({name: 'ECDSA', hash: 'SHA-256'}, key.publicKey, signature, bytes('00')),
        await revived.attributes.getItem('a'),
      ];
      await crypto.keys.removeKey(clone);
      return [...facts, await crypto.keys.get(clone), await refusal(crypto.subtle.sign('ES256', key, bytes('00')))];
    });
    expect(got).toEqual([true, true, '1', null, 'InvalidAccessError key-unavailable']);
    expect(await namesIn(tab)).toEqual([]);
  });
}
