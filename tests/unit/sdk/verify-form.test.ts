import {createHash} from 'node:crypto';
import fc from 'fast-check';
import {CompactSign} from 'jose';
import {expect, test} from 'vitest';
import {entriesToSign} from '../../../sdk/browser/form/entries.ts';
import {FORM_MEDIA_TYPE, withCrlf, writePayload} from '../../../sdk/form/payload.ts';
import {verifyForm} from '../../../sdk/verify/index.ts';
import {issue, root} from '../../support/pki.ts';

const credential = await issue({key: 'p256', commonName: 'Ada Example'});
const origin = 'https://shop.example';
const options = {trustAnchors: [root.certificate], revocation: 'none' as const, origin, nonce: 'n'};

function sign(payload: string, cty = FORM_MEDIA_TYPE): Promise<string> {
  const x5c = [credential.certificate, ...credential.chain].map((der) => Buffer.from(der).toString('base64'));
  const header = {alg: 'ES256', x5c, cty, origin, nonce: 'n', iat: Math.floor(Date.now() / 1000)};
  return new CompactSign(Buffer.from(payload)).setProtectedHeader(header).sign(credential.privateKey);
}

async function signed(entries: [string, string | File][]): Promise<FormData> {
  const data = new FormData();
  for (const [name, value] of entries) data.append(name, value);
  data.append('cardsign', await sign(writePayload(await entriesToSign(data, new Set(['password']), true))));
  return data;
}

const scan = (text = 'one', name = 'a "b".txt'): File => new File([text], name);
const claim = (): Promise<FormData> =>
  signed([
    ['amount', '12'],
    ['tag', 'x'],
    ['tag', 'y'],
    ['scan', scan()],
    ['photo', scan('', '')],
    ['password', 'p'],
  ]);

test('gives the signer, the signed fields and the files, and keeps the rest apart', async () => {
  const {signer, fields, files, unsigned} = await verifyForm(await claim(), options);
  expect([signer.name, String(fields), String(unsigned)]).toEqual([
    'Ada Example',
    'amount=12&tag=x&tag=y&photo=',
    'password=p',
  ]);
  const sha256 = createHash('sha256').update('one').digest('hex');
  expect(files).toEqual([{field: 'scan', name: 'a "b".txt', size: 3, sha256, data: expect.any(File)}]);
});

test.each<[string, string, (data: FormData) => void]>([
  ['a changed field', 'form-field-altered', (data) => data.set('amount', '1200')],
  ['a removed field', 'form-field-altered', (data) => data.delete('amount')],
  ['one more value', 'form-field-altered', (data) => data.append('tag', 'z')],
  ['text in an empty field', 'form-field-altered', (data) => data.set('photo', 'z')],
  ['a missing file', 'form-file-missing', (data) => data.delete('scan')],
  ['a file sent twice', 'form-file-extra', (data) => data.append('scan', scan())],
  ['a file where none was chosen', 'form-file-extra', (data) => data.set('photo', scan())],
  ['other content of the same size', 'form-file-altered', (data) => data.set('scan', scan('two'))],
  ['another size', 'form-file-altered', (data) => data.set('scan', scan('three'))],
  ['another file name', 'form-file-altered', (data) => data.set('scan', scan('one', 'a.exe'))],
  ['no signature', 'form-unsigned', (data) => data.delete('cardsign')],
  ['two signatures', 'form-malformed', (data) => data.append('cardsign', 'a.b.c')],
])('refuses %s as %s', async (_what, code, tamper) => {
  const data = await claim();
  tamper(data);
  await expect(verifyForm(data, options)).rejects.toMatchObject({code, verdict: 'invalid'});
});

test('holds the JWS to the origin and the nonce', async () => {
  await expect(verifyForm(await claim(), {...options, origin: 'https://other.example'})).rejects.toThrow(
    /other\.example/,
  );
  await expect(verifyForm(await claim(), {...options, nonce: 'm'})).rejects.toThrow(/nonce/);
});

test('takes a plain object or the JWS alone, with the files beside it', async () => {
  const cardsign = (await claim()).get('cardsign') as string;
  const files = [{field: 'scan', name: 'a %22b%22.txt', data: Buffer.from('one')}];
  for (const body of [{amount: '12', tag: ['x', 'y'], cardsign}, cardsign]) {
    expect((await verifyForm(body, {...options, files})).fields.getAll('tag')).toEqual(['x', 'y']);
    await expect(verifyForm(body, options)).rejects.toMatchObject({code: 'form-file-missing'});
  }
});

test.each([
  ['{"a":"1"}', 'application/json'],
  ['{"a":"1"}', 'application/json; cardsign-form=2'],
  ...['{', '[]', 'null', '{"a":1}', '{"a":[["1"]]}', '{"a":{"name":"n"}}', '{"a":"1","a":"2"}'].map((text) => [
    text,
    FORM_MEDIA_TYPE,
  ]),
])('%s as %s is not a form', async (payload, type) => {
  await expect(verifyForm(await sign(payload!, type), options)).rejects.toMatchObject({code: 'form-malformed'});
});

test('names a body or files that were passed wrongly', async () => {
  for (const body of [undefined, Buffer.from('a=1'), claim(), new Request(origin)]) {
    await expect(verifyForm(body as never, options)).rejects.toThrow(/must be a parsed body/);
  }
  const files = [{fieldname: 'scan'}] as never;
  await expect(verifyForm(await claim(), {...options, files})).rejects.toThrow(/files must be/);
});

test('any text comes back as it was posted', async () => {
  const text = fc.oneof(
    fc.string({unit: 'binary'}),
    fc.constantFrom('__proto__', 'constructor', '1', 'a\nb', '\r', '"'),
  );
  const property = fc.asyncProperty(fc.array(fc.tuple(text, text)), async (entries) => {
    const posted = new URLSearchParams(entries.map((entry) => entry.map(withCrlf)));
    const cardsign = (await signed(entries)).get('cardsign') as string;
    const {fields} = await verifyForm(new URLSearchParams([...posted, ['cardsign', cardsign]]), options);
    expect(fields.size).toBe(posted.size);
    for (const name of posted.keys()) expect(fields.getAll(name)).toEqual(posted.getAll(name));
  });
  await fc.assert(property, {seed: 6, numRuns: 50});
});
