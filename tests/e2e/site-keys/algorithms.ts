/** Every algorithm of a site's key, checked by Node's crypto. */
import * as node from 'node:crypto';
import {calculateJwkThumbprint} from 'jose';
import {expect, test} from 'vitest';
import {freshTab, type Scene} from './scene.ts';

const fromHex = (text: string): Buffer => Buffer.from(text, 'hex');
const publicKeyOf = (spki: string): node.KeyObject =>
  node.createPublicKey({key: fromHex(spki), format: 'der', type: 'spki'});
const DATA = '00112233445566778899aabbccddeeff';
const SECRET = node.randomBytes(32).toString('hex');

export function algorithms(scene: Scene): void {
  test('generated keys sign, and their id is their thumbprint', async () => {
    const tab = await freshTab(scene);
    const pss = {padding: node.constants.RSA_PKCS1_PSS_PADDING, saltLength: 48};
    const rows = [
      ['RS256', 'sha256'],
      ['PS384', 'sha384', pss],
      ['ES256', 'sha256'],
      ['ES384', 'sha384'],
      ['ES512', 'sha512'],
      ['Ed25519', null],
    ] as const;
    for (const [jwa, hash, padding] of rows) {
      const {id, spki, signature, verdicts} = await tab.evaluate(
        async (jwa, data) => {
          const key = await crypto.keys.generateKey(jwa, jwa, false, ['sign', 'verify']);
          const signature = await crypto.subtle.sign(jwa, key, bytes(data));
          const verdicts = await Promise.all(
            [data, '00'].map((text) => crypto.subtle.verify(jwa, key, signature, bytes(text))),
          );
          return {
            id: key.id,
            spki: hex(await crypto.subtle.exportKey('spki', key.publicKey)),
            signature: hex(signature),
            verdicts,
          };
        },
        jwa,
        DATA,
      );
      const key = publicKeyOf(spki);
      expect(
        node.verify(hash, fromHex(DATA), {key, dsaEncoding: 'ieee-p1363', ...padding}, fromHex(signature)),
        jwa,
      ).toBe(true);
      expect(verdicts).toEqual([true, false]);
      expect(id).toBe(await calculateJwkThumbprint(key));
    }
  });

  test('RSA-OAEP decrypts and unwraps, and ECDH agrees', async () => {
    const tab = await freshTab(scene);
    const [rsa, ec] = await tab.evaluate(async () => {
      const oaep = {name: 'RSA-OAEP', hash: 'SHA-256', modulusLength: 2048, publicExponent: Uint8Array.of(1, 0, 1)};
      const keys = [
        await crypto.keys.generateKey('rsa', oaep, false, ['decrypt', 'unwrapKey']),
        await crypto.keys.generateKey('ec', {name: 'ECDH', namedCurve: 'P-256'}, false, ['deriveBits', 'deriveKey']),
      ];
      return Promise.all(keys.map(async ({publicKey}) => hex(await crypto.subtle.exportKey('spki', publicKey))));
    });
    const sealed = node.publicEncrypt({key: publicKeyOf(rsa), oaepHash: 'sha256'}, fromHex(DATA)).toString('hex');
    const peer = node.generateKeyPairSync('ec', {namedCurve: 'P-256'});
    const shared = node.diffieHellman({privateKey: peer.privateKey, publicKey: publicKeyOf(ec)}).toString('hex');

    const got = await tab.evaluate(
      async (sealed, spki) => {
        const {subtle} = crypto;
        const [rsa, ec] = await crypto.keys.list();
        const ecdh = {name: 'ECDH', public: await subtle.importKey('spki', bytes(spki), ec.algorithm, true, [])};
        const aes = {name: 'AES-GCM', length: 128};
        const raw = async (key: Promise<CryptoKey>) => subtle.exportKey('raw', await key);
        const results = await Promise.all([
          subtle.decrypt('RSA-OAEP', rsa, bytes(sealed)),
          raw(subtle.unwrapKey('raw', bytes(sealed), rsa, 'RSA-OAEP', aes, true, ['encrypt'])),
          subtle.deriveBits(ecdh, ec, 256),
          raw(subtle.deriveKey(ecdh, ec, aes, true, ['encrypt'])),
          raw(crypto.keys.deriveKey('derived', ecdh, ec, aes, true, ['encrypt'])),
        ]);
        return [...results.map(hex), await refusal(subtle.deriveBits(ecdh, ec, 264))];
      },
      sealed,
      peer.publicKey.export({format: 'der', type: 'spki'}).toString('hex'),
    );
    expect(got).toEqual([
      DATA,
      DATA,
      shared,
      shared.slice(0, 32),
      shared.slice(0, 32),
      'OperationError secret-too-short',
    ]);
  });

  test('AES, HMAC, HKDF and PBKDF2 give what Node gives', async () => {
    const tab = await freshTab(scene);
    const got = await tab.evaluate(
      async (secret, text) => {
        const {subtle} = crypto;
        const [data, iv] = [bytes(text), new Uint8Array(16)];
        const take = (name: string, usages: KeyUsage[]) =>
          crypto.keys.importKey(name, 'raw', bytes(secret), name, false, usages);
        const results: Record<string, ArrayBuffer> = {};
        for (const cipher of [
          {name: 'AES-CBC', iv},
          {name: 'AES-CTR', counter: iv, length: 64},
          {name: 'AES-GCM', iv},
        ]) {
          const key = await take(cipher.name, ['encrypt', 'decrypt']);
          const sealed = (results[cipher.name] = await subtle.encrypt(cipher, key, data));
          results[`${cipher.name} back`] = await subtle.decrypt(cipher, key, sealed);
        }
        const kw = await take('AES-KW', ['wrapKey', 'unwrapKey']);
        const wrapped = await crypto.keys.importKey('wrapped', 'raw', data, 'AES-GCM', true, ['encrypt']);
        results.kw = await subtle.wrapKey('raw', wrapped, kw, 'AES-KW');
        const asJwk = await subtle.wrapKey('jwk', wrapped, kw, 'AES-KW');
        results.jwk = await subtle.exportKey(
          'raw',
          await subtle.unwrapKey('jwk', asJwk, kw, 'AES-KW', 'AES-GCM', true, ['encrypt']),
        );
        results.hmac = await subtle.sign('HMAC', await take('HS384', ['sign']), data);
        const kdf = {hash: 'SHA-256', salt: data, info: iv, iterations: 10};
        for (const name of ['HKDF', 'PBKDF2'])
          results[name] = await subtle.deriveBits({name, ...kdf}, await take(name, ['deriveBits']), 128);
        return Object.fromEntries(Object.entries(results).map(([name, result]) => [name, hex(result)]));
      },
      SECRET,
      DATA,
    );

    const [secret, data, iv] = [fromHex(SECRET), fromHex(DATA), Buffer.alloc(16)];
    const seal = (cipher: node.Cipheriv): string =>
      Buffer.concat([cipher.update(data), cipher.final()]).toString('hex');
    const gcm = node.createCipheriv('aes-256-gcm', secret, iv);
    expect(got).toEqual({
      'AES-CBC': seal(node.createCipheriv('aes-256-cbc', secret, iv)),
      'AES-CTR': seal(node.createCipheriv('aes-256-ctr', secret, iv)),
      'AES-GCM': seal(gcm) + gcm.getAuthTag().toString('hex'),
      'AES-CBC back': DATA,
      'AES-CTR back': DATA,
      'AES-GCM back': DATA,
      kw: seal(node.createCipheriv('id-aes256-wrap', secret, Buffer.alloc(8, 0xa6))),
      jwk: DATA,
      hmac: node.createHmac('sha384', secret).update(data).digest('hex'),
      HKDF: Buffer.from(node.hkdfSync('sha256', secret, data, iv, 16)).toString('hex'),
      PBKDF2: node.pbkdf2Sync(secret, data, 10, 16, 'sha256').toString('hex'),
    });
  });
}
