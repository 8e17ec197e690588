import {afterEach, describe, expect, test, vi} from 'vitest';
import {optionsOf} from '../../../sdk/browser/form/attributes.ts';
import {copyToSend, entriesToSign} from '../../../sdk/browser/form/entries.ts';
import {detect, signForm} from '../../../sdk/browser/index.ts';
import {writePayload} from '../../../sdk/form/payload.ts';

afterEach(() => vi.unstubAllGlobals());

describe('detect', () => {
  const withStatus = (getSigningStatus: () => Promise<unknown>): unknown =>
    vi.stubGlobal('crypto', {signData: () => '', getSigningStatus});

  test('on a server, finds no extension', async () => {
    expect(await detect()).toEqual({state: 'extension-missing', hint: expect.stringContaining('extension')});
  });

  test.each([
    ['ready', {state: 'ready'}],
    ['missing', {state: 'host-missing', hint: expect.stringContaining('not installed')}],
    ['outdated', {state: 'host-outdated', hint: expect.stringContaining('update')}],
  ])('a host that is %s', async (host, expected) => {
    withStatus(async () => ({version: '1.2', host}));
    expect(await detect()).toEqual({version: '1.2', ...expected});
  });

  test('does not reject when the extension does', async () => {
    const cause = new Error('This frame is not allowed.');
    withStatus(() => Promise.reject(cause));
    expect(await detect()).toMatchObject({state: 'unavailable', cause});
  });
});

describe('the attributes', () => {
  const read = (attributes: Record<string, string>): unknown =>
    optionsOf({getAttribute: (name) => attributes[name] ?? null});

  test('give the options', () => {
    const form = {'data-cardsign': ' ES256, RS256\n', 'data-cardsign-nonce': 'n', 'data-cardsign-issuers': 'CN=A, O=B'};
    expect(read(form)).toEqual({algorithm: ['ES256', 'RS256'], nonce: 'n', issuers: ['CN=A, O=B']});
    expect(read({...form, 'data-cardsign-issuers': '["CN=A", "CN=B"]'})).toMatchObject({issuers: ['CN=A', 'CN=B']});
  });

  test('name what is wrong with them', () => {
    expect(() => read({'data-cardsign': ''})).toThrow(/must name the algorithms/);
    expect(() => read({'data-cardsign': 'ES256', 'data-cardsign-issuers': '[CN=A]'})).toThrow(/JSON array/);
  });
});

test('signForm refuses a selector that found nothing', () => {
  expect(() => signForm(null as never, {algorithm: 'ES256'})).toThrow(/must be a <form>/);
});

test('the payload keeps the order of the form, whatever the names', () => {
  const payload = writePayload([
    ['b', '1'],
    ['2', ''],
    ['__proto__', 'é'],
    ['b', '3'],
  ]);
  expect(payload).toBe('{"b":["1","3"],"2":"","__proto__":"é"}');
});

test.each([
  ['too-large', {size: {value: 2 ** 28 + 1}}],
  ['invalid-data', {arrayBuffer: {value: () => Promise.reject(new Error('gone'))}}],
])('a file that cannot be bound is named: %s', async (reason, fault) => {
  const data = [['scan', Object.defineProperties(new File(['a'], 'scan.pdf'), fault)]] as unknown as FormData;
  const message = expect.stringContaining('"scan.pdf"');
  await expect(entriesToSign(data, new Set(), true)).rejects.toMatchObject({reason, message});
});

test("a folder's file is named by its path, and an old signature is dropped", () => {
  const file = Object.assign(new File(['a'], 'a.txt'), {webkitRelativePath: 'scans/a.txt'});
  const data = [
    ['folder', file],
    ['cardsign', 'old'],
  ] as unknown as FormData;
  expect([...copyToSend(data, true)]).toMatchObject([['folder', {name: 'scans/a.txt', size: 1}]]);
});
