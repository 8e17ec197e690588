import {readdirSync, readFileSync} from 'node:fs';
import {join} from 'node:path';
import fc from 'fast-check';
import {describe, expect, test} from 'vitest';
import {concatBytes, utf8, type Bytes} from '../../../../core/encoding/bytes.ts';
import {inkBounds, makePdf, pdfsig, qpdf, signatureField} from '../../../support/pdf.ts';
import {issue} from '../../../support/pki.ts';
import {hasSharedData, sharedData} from '../../../support/shared-data.ts';
import {expectSigned, plan, sign, VISIBLE} from './sign.ts';

const plain = makePdf();
const text = (pdf: Bytes): string => Buffer.from(pdf).toString('latin1');
const edited = (pdf: Bytes, edit: (text: string) => string): Bytes =>
  new Uint8Array(Buffer.from(edit(text(pdf)), 'latin1'));
const expanded = (pdf: Bytes): string => text(qpdf(pdf, '--qdf', '--decrypt', '--object-streams=disable'));
const PACKED = '--object-streams=generate';

function withWideOffsets(): Bytes {
  return edited(plain, (pdf) => {
    const body = pdf.slice(0, pdf.indexOf('xref'));
    const offsets = [1, 2, 3, 4].map((number) => body.indexOf(`${number} 0 obj`));
    const rows = [...offsets, body.length].map((offset) => `01${offset.toString(16).padStart(16, '0')}0000`).join('');
    const dict = '<</Type /XRef /Size 6 /Index [1 5] /W [1 8 2] /Root 1 0 R /Length 55>>';
    const data = Buffer.from(rows, 'hex').toString('latin1');
    return `${body}5 0 obj\n${dict}\nstream\n${data}\nendstream\nendobj\nstartxref\n${body.length}\n%%EOF\n`;
  });
}

/** As Word writes: a last table that only points to a stream. */
function hybrid(): Bytes {
  return edited(qpdf(plain, PACKED), (pdf) => {
    const [size, root, stream] = [/\/Size \d+/, /\/Root \d+ 0 R/, /(?<=startxref\n)\d+/].map(
      (part) => part.exec(pdf)?.[0],
    );
    const table = `xref\n0 1\n0000000000 65535 f \ntrailer\n<<${size} ${root} /XRefStm ${stream}>>`;
    return `${pdf}${table}\nstartxref\n${pdf.length}\n%%EOF\n`;
  });
}

describe('an update is valid, and stays so under a second', () => {
  test.each<[string, () => Bytes]>([
    ['a table', () => plain],
    ['object streams', () => qpdf(plain, PACKED)],
    ['linearized', () => qpdf(plain, '--linearize')],
    ['linearized with object streams', () => qpdf(plain, '--linearize', PACKED)],
    ['bytes before the header', () => concatBytes(utf8('From a printer\r\n'), plain)],
    ['bytes before the header of a packed file', () => concatBytes(utf8('\uFEFF'), qpdf(plain, PACKED))],
    ['offsets of eight bytes', withWideOffsets],
    ['an earlier section at 0, meaning none', () => edited(plain, (pdf) => pdf.replace('/Root', '/Prev 0 /Root'))],
    ['a hybrid', hybrid],
    [
      'offsets that count what precedes the header',
      () =>
        edited(plain, (pdf) =>
          pdf
            .replace('%PDF-1.7\n1 0 obj\n<</Type /Catalog ', '\n%PDF-1.7\n1 0 obj\n<</Type/Catalog ')
            .replace('0000000009', '0000000010'),
        ),
    ],
    [
      'XFA',
      () =>
        makePdf({
          catalog: '/AcroForm <</Fields [] /XFA 5 0 R>>',
          objects: ['<</Length 6>>\nstream\n<xdp/>\nendstream'],
        }),
    ],
    ['no final line break', () => plain.slice(0, -1)],
    ['padding after the end', () => concatBytes(plain, new Uint8Array(300))],
    [
      'startxref one short',
      () => edited(plain, (pdf) => pdf.replace(/(?<=startxref\n)\d+/, (at) => `${Number(at) - 1}`)),
    ],
    ['a form within the catalog', () => makePdf({catalog: '/AcroForm <</Fields []>>'})],
    [
      'arrays of their own',
      () => makePdf({catalog: '/AcroForm 5 0 R', page: '/Annots 7 0 R', objects: ['<</Fields 6 0 R>>', '[]', '[]']}),
    ],
    ['a form that has been deleted', () => makePdf({catalog: '/AcroForm 5 0 R', objects: ['null']})],
  ])('%s', async (_, make) => {
    const original = make();
    const twice = await sign(await sign(original, VISIBLE));
    expectSigned(twice, original, 2);
    expect(inkBounds(twice)[0]).toBe(20);
  });
});

test('the signature is PAdES, and bears the time and the words', async () => {
  const signed = await sign(plain, {reason: 'I agree (fully)\r', location: 'Київ'}, {}, ['RS512', await issue()]);
  expectSigned(signed, plain);
  expect(pdfsig(signed)[0].text).toMatch(/Jan 02 2030 03:04:05.*SHA-512.*ETSI\.CAdES\.detached/s);
  const json = Buffer.from(qpdf(signed, '--json')).toString();
  for (const words of ['I agree (fully)\\r', 'Київ', 'Zoë 山田']) expect(json).toContain(`"u:${words}"`);
});

describe('an encrypted file', () => {
  const CIPHERS = [
    ['40'],
    ['128', '--use-aes=n'],
    ['128', '--use-aes=n', '--force-V4'],
    ['128', '--use-aes=y'],
    ['128', '--use-aes=y', '--cleartext-metadata'],
    ['256', '--force-R5'],
    ['256'],
  ];
  const encrypt = (pdf: Bytes, password: string, cipher: string[], ...more: string[]): Bytes =>
    qpdf(pdf, '--allow-weak-crypto', ...more, '--encrypt', password, 'owner', ...cipher, '--');
  const form = makePdf({catalog: '/Lang (en-GB)', fields: [signatureField('Mine')]});

  test.each(CIPHERS.map((cipher) => [cipher]))('with no password to open it: %j', async (cipher) => {
    const original = encrypt(form, '', cipher);
    const signed = await sign(await sign(original), {reason: 'Secret reason'});
    expectSigned(signed, original, 2);
    expect(text(signed)).not.toContain(Buffer.from('Secret').toString('hex'));
    expect(expanded(signed)).toMatch(/\(en-GB\).*\(Secret reason\)/s);
    expect(inkBounds(signed)[0]).toBe(50);
  });

  test.each([[CIPHERS[1]], [CIPHERS[3]], [CIPHERS[6]]])(
    'with a password that hides even the catalog: %j',
    async (cipher) => {
      const original = encrypt(form, 'Grüße', cipher, PACKED);
      expect(await plan(original)).toMatchObject({needsPassword: true, emptyFields: []});
      await expect(plan(original, {}, 'wrong')).rejects.toMatchObject({reason: 'pdf-restricted'});
      expect(await plan(original, {}, 'Grüße')).toMatchObject({needsPassword: false, target: {name: 'Mine'}});
      expectSigned(await sign(original, {}, {password: 'Grüße'}), original, 1, 'owner');
    },
  );

  test('is signed only as far as its permissions go, or its owner allows', async () => {
    const fillOnly = encrypt(form, '', ['128', '--use-aes=y', '--modify=form']);
    expect((await plan(fillOnly)).target.name).toBe('Mine');
    await expect(plan(fillOnly, VISIBLE)).rejects.toThrow('do not permit adding a signature field');
    const closed = encrypt(form, 'user', ['128', '--use-aes=y', '--modify=none']);
    await expect(plan(closed, {}, 'user')).rejects.toMatchObject({name: 'DataError', reason: 'pdf-restricted'});
    expectSigned(await sign(closed, {}, {password: 'owner'}), closed, 1, 'user');
    await expect(plan(encrypt(form, '', ['40', '--annotate=n']))).rejects.toThrow('do not permit signing');
  });

  test('for a certificate is refused by name', async () => {
    const pdf = edited(plain, (pdf) => pdf.replace('/Root', '/Encrypt <</Filter /Adobe.PubSec>> /Root'));
    await expect(plan(pdf)).rejects.toThrow('other than by a standard password');
  });
});

describe('what is written again keeps its meaning', () => {
  const page = String.raw`/Resources <</ColorSpace <</#82l#82r /DeviceRGB /Gr#FCn /DeviceRGB /Gr#C3#BCne /DeviceGray>>>> /Mine [0.00000012 (a\rb)]`;
  test.each([[[]], [[PACKED]]])('names in any encoding, small numbers and line ends %j', async (options) => {
    const result = expanded(await sign(qpdf(makePdf({page}), ...options)));
    for (const kept of ['/#82l#82r ', '/Gr#fcn ', '/Gr#c3#bcne ', '0.00000012', String.raw`(a\rb)`])
      expect(result).toContain(kept);
  });

  test('or the file is refused', async () => {
    await expect(plan(makePdf({page: '/Mine <</F#82 1 /F#83 2>>'}))).rejects.toThrow('old encoding');
  });
});

describe('a damaged file is refused, not repaired', () => {
  test.each<[string, Bytes]>([
    ['cut short', plain.slice(0, -60)],
    ['offsets shifted', edited(plain, (pdf) => pdf.replace('1 0 obj', '% a comment that moves all\n1 0 obj'))],
    ['a lost earlier section', edited(plain, (pdf) => pdf.replace('/Root', '/Prev 3 /Root'))],
    ['no catalog', edited(plain, (pdf) => pdf.replace('/Root 1', '/Root 9'))],
    ['pages in a circle', edited(plain, (pdf) => pdf.replace('/Kids [3', '/Kids [2'))],
  ])('%s', async (_, pdf) => {
    await expect(plan(pdf)).rejects.toMatchObject({name: 'DataError', reason: 'pdf-damaged'});
  });

  test('whichever byte is wrong', async () => {
    const form = makePdf({fields: [signatureField('Mine')]});
    const property = fc.asyncProperty(fc.nat(form.length - 1), fc.nat(255), async (at, byte) => {
      const outcome = await plan(form.with(at, byte)).then(
        () => 'planned',
        (error: Error) => error.name,
      );
      expect(['planned', 'DataError']).toContain(outcome);
    });
    await fc.assert(property, {seed: 5, numRuns: 300});
  });
});

describe.skipIf(!hasSharedData)("other makers' files", () => {
  const folder = join(sharedData, 'pdf');
  const PASSWORDS: Record<string, string> = {
    'password-libreoffice.pdf': 'openpassword',
    'password-aes256-sig-field.pdf': 'usersecret',
  };
  const names = hasSharedData ? readdirSync(folder).filter((name) => name.endsWith('.pdf')) : [];
  const read = (name: string): Bytes => new Uint8Array(readFileSync(join(folder, name)));

  test.each(names.filter((name) => name !== 'certified.pdf'))('%s is signed', async (name) => {
    const [original, password] = [read(name), PASSWORDS[name]];
    expect((await plan(original)).needsPassword).toBe(password !== undefined);
    const twice = await sign(await sign(original, {}, {password}), VISIBLE, {password});
    expectSigned(twice, original, pdfsig(original, password).length + 2, password);
  });

  test('certified.pdf is refused', async () => {
    await expect(plan(read('certified.pdf'))).rejects.toMatchObject({name: 'DataError', reason: 'pdf-certified'});
  });
});
