/** The manual's samples for servers and for the command line. */
import {expect, onTestFinished, test} from 'vitest';
import {pkcs7Response} from '../support/ca.ts';
import {sample} from '../support/manual.ts';
import {intermediate, root, toPem, toPkcs12} from '../support/pki.ts';
import {declare, folderWith, runInNode, runInShell} from '../support/run-sample.ts';
import {createSoftHsm} from '../support/softhsm.ts';
import {holder, makeJws} from '../unit/verify/formats/signing.ts';

const [origin, nonce, pin] = ['https://example.com', 'a'.repeat(44), 'a long PIN'];
const jws = await makeJws({origin, nonce});
const anchor = toPem(root.certificate);

test('a server verifies a JWS', () => {
  const surroundings = {given: declare({jws, nonce}), outcome: 'signer.name'};
  expect(runInNode(sample('docs/verify.md'), surroundings, {'roots.pem': anchor})).toBe('Zoë Doe');
});

test('a server takes each nonce once', () => {
  const given = `import {verifyJws} from 'cardsign/verify';
    ${declare({jws, origin, trust: {trustAnchors: [anchor], revocation: 'none'}})}
    const [routes, store, sent] = [{}, {}, []];
    const route = (path, handler) => (routes[path] = handler);
    const app = {get: route, post: route};
    const redis = {set: (key, value) => (store[key] = value), getDel: (key) => [store[key], delete store[key]][0]};
    const response = {set: () => response, send: () => {}, json: (value) => sent.push(value)};
    const [createNonce, placeOrder] = [() => '${nonce}', (signer) => signer.name];
    const call = (path) => routes[path]({sessionID: 1, body: {jws}}, response).catch(({code}) => sent.push(code));`;
  const outcome = `(await call('/nonce'), await call('/order'), await call('/order'), sent.join())`;
  expect(runInNode(sample('docs/verify.md#single-use-nonces'), {given, outcome})).toBe('Zoë Doe,wrong-nonce');
});

test('a server validates a certificate', () => {
  const files = {'root.pem': anchor, 'cas.p7b': pkcs7Response(intermediate.certificate), 'ann.crt': holder.certificate};
  expect(runInNode(sample('docs/trust.md'), {outcome: 'path.length'}, files)).toBe('3');
});

test('a script imports a credential, and an administrator provisions secrets', () => {
  const secret = 'ab'.repeat(32);
  const folder = folderWith({'credential.p12': toPkcs12(holder, 'password'), 'secret.hex': secret});
  const typed = {env: {password: 'password', secret, pin}, input: `${pin}\n`};
  const commands = [sample('docs/command.md#import', 'sh'), ...sample('docs/provisioning.md', 'sh').split('\n')];
  for (const command of commands) runInShell(command, folder, typed);
  const [token] = JSON.parse(runInShell('cardsign keys --json', folder)).tokens;
  expect(token.keys).toMatchObject([{certificates: [{holder: 'Zoë Doe'}]}]);
  expect(token.secrets.map(({name}) => name)).toEqual(['urn:com:corp:mail', 'AuthKey2']);
});

test('an administrator writes a secret to a PKCS#11 token', async () => {
  const token = await createSoftHsm([]);
  onTestFinished(() => token.remove());
  const folder = folderWith({'secret.bin': Buffer.alloc(32, 7)});
  const command = sample('docs/provisioning.md#on-a-pkcs11-token', 'sh').replace('MODULE', token.env.CARDSIGN_MODULES);
  expect(runInShell(`${command} --pin ${token.pin}\ncardsign keys --json`, folder, {env: token.env})).toMatch(
    /"name": ?"AuthKey"/,
  );
});
