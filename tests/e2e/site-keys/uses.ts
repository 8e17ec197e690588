/** Import and export, binding, and `signData`. */
import * as node from 'node:crypto';
import {calculateJwkThumbprint, compactVerify} from 'jose';
import {expect, test} from 'vitest';
import {expectAccessible} from '../../support/browser/index.ts';
import {freshTab, type Scene} from './scene.ts';

export function uses(scene: Scene): void {
  test('an extractable key comes back as it went in, and bad key data leaves nothing behind', async () => {
    const tab = await freshTab(scene);
    const pairs = {
      ES256: node.generateKeyPairSync('ec', {namedCurve: 'P-256'}),
      Ed25519: node.generateKeyPairSync('ed25519'),
    };
    for (const [jwa, {privateKey, publicKey}] of Object.entries(pairs)) {
      const pkcs8 = privateKey.export({format: 'der', type: 'pkcs8'}).toString('hex');
      const spki = publicKey.export({format: 'der', type: 'spki'}).toString('hex');
      const got = await tab.evaluate(
        async (jwa, pkcs8, spki) => {
          const {subtle, keys} = crypto;
          const refused = [
            await refusal(keys.importKey(jwa, 'pkcs8', bytes(spki), jwa, true, ['sign'])),
            await refusal(keys.importKey(jwa, 'pkcs8', bytes(pkcs8), jwa, true, ['encrypt'])),
          ];
          const signer = await keys.importKey(jwa, 'pkcs8', bytes(pkcs8), jwa, true, ['sign']);
          const checker = await keys.importKey(`${jwa} public`, 'spki', bytes(spki), jwa, true, ['verify']);
          return {
            refused,
            jwk: await subtle.exportKey('jwk', signer),
            spki: hex(await subtle.exportKey('spki', checker)),
            verdict: await subtle.verify(jwa, checker, await subtle.sign(jwa, signer, bytes('00')), bytes('00')),
          };
        },
        jwa,
        pkcs8,
        spki,
      );
      const refused = ['DataError invalid-data', 'SyntaxError invalid-usages'];
      expect(got).toMatchObject({refused, jwk: privateKey.export({format: 'jwk'}), spki, verdict: true});
    }
  });

  test('a key is held to its algorithm, hash and usages', async () => {
    const tab = await freshTab(scene);
    const got = await tab.evaluate(async () => {
      const {subtle, keys} = crypto;
      const [data, curve] = [new Uint8Array(16), {name: 'ECDSA', namedCurve: 'P-256'}];
      const sign = (key: CryptoKey, hash: string) => subtle.sign({name: 'ECDSA', hash}, key, data);
      const used = await keys.generateKey('used', curve, false, ['sign']);
      const queried = await keys.generateKey('queried', curve, false, ['sign']);
      const aes = await keys.generateKey('aes', {name: 'AES-CBC', length: 128}, false, ['encrypt', 'unwrapKey']);
      const hkdf = await keys.importKey('hkdf', 'raw', data, 'HKDF', false, ['deriveKey']);
      const hmac = await keys.generateKey('hmac', {name: 'HMAC', hash: 'SHA-256', length: 128}, true, ['sign']);
      await sign(used, 'SHA-384');
      await crypto.queryKey({name: 'queried', algorithm: 'ES256'});
      return {
        refused: await Promise.all(
          [
            sign(used, 'SHA-256'),
            sign(queried, 'SHA-384'),
            subtle.encrypt({name: 'AES-GCM', iv: data}, aes, data),
            subtle.decrypt({name: 'AES-CBC', iv: data}, aes, data),
            subtle.deriveBits({name: 'HKDF', hash: 'SHA-256', salt: data, info: data}, hkdf, 128),
            subtle.sign('HS512', hmac, data),
          ].map(refusal),
        ),
        bound: (await keys.get(used)).algorithm,
        hmacBytes: (await subtle.exportKey('raw', hmac)).byteLength,
        supports: [crypto.supports('HS256', hmac), crypto.supports('HS512', hmac), crypto.supports('AES-CBC', aes)],
      };
    });
    expect(got).toEqual({
      refused: Array(6).fill('InvalidAccessError key-mismatch'),
      bound: {name: 'ECDSA', namedCurve: 'P-256', hash: {name: 'SHA-384'}},
      hmacBytes: 16,
      supports: [true, false, true],
    });
  });

  test('signData shows the data and the name of the key, and asks for no PIN', async () => {
    const tab = await freshTab(scene);
    const {privateKey, publicKey} = node.generateKeyPairSync('ec', {namedCurve: 'P-256'});
    const call = await tab.start(
      async (jwk) => {
        const key = await crypto.keys.importKey('<b>Laptop</b>', 'jwk', jwk, 'ES256', false, ['sign']);
        return crypto.signData('I approve order 7.', {mediaType: 'text/plain', algorithm: ['RS256', 'ES256'], key});
      },
      privateKey.export({format: 'jwk'}),
    );
    const window = await scene.browser.nextWindow();
    expect(await window.waitForText('I approve order 7.')).toContain('<b>Laptop</b>');
    expect(await window.controls('password')).toEqual([]);
    await expectAccessible(window);
    await window.press(/^Sign$/);
    const {protectedHeader} = await compactVerify(await call.value(), publicKey);
    const origin = await tab.evaluate(() => location.origin);
    expect(protectedHeader).toMatchObject({alg: 'ES256', kid: await calculateJwkThumbprint(publicKey), origin});
    expect(protectedHeader.x5c).toBeUndefined();
  });
}
