import {expect, test, vi} from 'vitest';
import {admitCaller} from '../../../background/page/caller.ts';
import {Policy} from '../../../background/sites/policy-format.ts';
import schema from '../../../background/sites/policy-schema.json';
import {allowsIssuer} from '../../../background/sites/policy.ts';
import {parseCertificate} from '../../../core/certificates/certificate.ts';
import {CHROME_EXTENSION_ID, FIREFOX_EXTENSION_ID} from '../../../core/extension-ids.ts';
import {parseMessage} from '../../../core/messages/parse.ts';
import {readPage, sample, samples} from '../../support/manual.ts';
import {issue} from '../../support/pki.ts';

vi.mock('webextension-polyfill', () => ({default: {}}));

const parse = (policy) => parseMessage(Policy, policy);

/** The types alone, of a validator or of a JSON schema. */
function shapeOf({type, wrapped, item, items = item, entries, properties = entries}) {
  if (wrapped) return shapeOf(wrapped);
  if (type === 'array') return [shapeOf(items)];
  if (type !== 'object') return type;
  return Object.fromEntries(Object.entries(properties).map(([name, member]) => [name, shapeOf(member as never)]));
}

test("Chromium's schema says what the validator says", () => {
  expect(shapeOf(schema as never)).toEqual(shapeOf(Policy as never));
});

test('the sample policies are valid, and have no unknown setting', () => {
  const page = 'docs/deployment.md';
  const [chromium, firefox] = samples(page, 'json').map((json) => JSON.parse(json));
  const registry = [...sample(page, 'reg').matchAll(/^"([a-z]\w+)"=(.*)$/gm)];
  const plist = [...sample(page, 'xml').matchAll(/<key>(\w+)<\/key>\s*<array><string>(.*?)<\/string>/g)];
  const policies = [
    chromium['3rdparty'].extensions[CHROME_EXTENSION_ID],
    firefox.policies['3rdparty'].Extensions[FIREFOX_EXTENSION_ID],
    Object.fromEntries(registry.map(([, name, value]) => [name, JSON.parse(JSON.parse(value!))])),
    Object.fromEntries(plist.map(([, name, value]) => [name, [value]])),
  ];
  for (const policy of policies) {
    expect(policy).toHaveProperty('allowedOrigins');
    expect(parse(policy)).toMatchObject(policy);
  }
  expect(new Set(readPage(page).text.match(/\b[a-p]{32}\b/g))).toEqual(new Set([CHROME_EXTENSION_ID]));
});

test.for([{blockedOrigins: ['example.com']}, {allowedIssuers: ['Example CA']}])('%j is refused by name', (policy) => {
  expect(() => parse(policy)).toThrow(`${Object.keys(policy)[0]}.0: expected`);
});

test('a frame is refused inside a blocked page, and an empty list allows no site', () => {
  const sender = {origin: 'https://sign.example', frameId: 1, tab: {id: 1, url: 'https://top.example/page'}};
  const admit = (policy) => () =>
    admitCaller({name: 'page:embedded', sender} as never, parse({allowedFrames: [{frame: '*', top: '*'}], ...policy}));
  expect(admit({})).not.toThrow();
  expect(admit({blockedOrigins: ['https://top.example']})).toThrow('policy does not let');
  expect(admit({allowedOrigins: []})).toThrow('policy does not let');
});

test('an issuer is allowed anywhere in the chain', async () => {
  const credential = await issue({key: 'p256'});
  const chain = [credential.certificate, ...credential.chain].map((der) => parseCertificate(der));
  const allows = (allowedIssuers, links = chain) => allowsIssuer(parse({allowedIssuers}), {chain: links} as never);
  const root = ['CN=Test Root CA,O=Cardsign Tests'];
  expect([allows(undefined), allows(root)]).toEqual([true, true]);
  expect([allows([]), allows(['CN=Other']), allows(root, [])]).toEqual([false, false, false]);
});
