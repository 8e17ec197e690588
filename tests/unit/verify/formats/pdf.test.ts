import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import {expect, test} from 'vitest';
import type {Bytes} from '../../../../core/encoding/bytes.ts';
import {verifyPdf, type PdfOptions, type PdfVerificationError} from '../../../../sdk/verify/index.ts';
import {makePdf, pdfsig, qpdf, signatureField} from '../../../support/pdf.ts';
import {issue} from '../../../support/pki.ts';
import {hasSharedData, sharedData} from '../../../support/shared-data.ts';
import {sign, VISIBLE} from '../../core/pdf/sign.ts';
import {codeOf, holder, opensslSign, trust} from './signing.ts';

const textOf = (pdf: Uint8Array) => Buffer.from(pdf).toString('latin1');
const bytesOf = (text: string) => new Uint8Array(Buffer.from(text, 'latin1'));
const stream = (content: string) => `<</Length ${content.length}>>\nstream\n${content}\nendstream`;
const amount = (value: string) => `/FT /Tx /T (amount) /Rect [0 0 50 20] /V (${value})`;
const CONTENT = '0 0 10 10 re f';
const form = (lock = '') =>
  makePdf({
    content: CONTENT,
    fields: [amount('10'), signatureField('first', `/Rect [0 50 90 90] ${lock}`), signatureField('second')],
  });
const signed = await sign(form(), {field: 'first', reason: 'Agreed'});

/** An incremental update that puts in these objects. */
function update(pdf: Bytes, objects: Record<number, string>): Bytes {
  let text = textOf(pdf);
  const previous = [...text.matchAll(/startxref\s+(\d+)/g)].at(-1)![1];
  let table = 'xref\n';
  for (const [number, object] of Object.entries(objects)) {
    table += `${number} 1\n${String(text.length).padStart(10, '0')} 00000 n \n`;
    text += `${number} 0 obj\n${object}\nendobj\n`;
  }
  return bytesOf(
    `${text}${table}trailer\n<</Size 99 /Root 1 0 R /Prev ${previous}>>\nstartxref\n${text.length}\n%%EOF\n`,
  );
}

async function outcome(pdf: Uint8Array, options: Partial<PdfOptions> = {}) {
  const {code = 'valid', signatures} = await verifyPdf(pdf, {...trust, ...options}).catch((error) => error);
  return {code, changes: signatures[0].changes};
}

test('tells who signed, and what each signature covers', async () => {
  const twice = await sign(signed, {field: 'second'}, {}, ['ES256', holder]);
  const {signatures} = await verifyPdf(twice, trust);
  expect(signatures).toMatchObject([
    {field: 'first', reason: 'Agreed', signedLength: signed.length, changedAfter: true, changes: ['signatures']},
    {field: 'second', signer: {name: 'Zoë Doe'}, signedLength: twice.length, changedAfter: false, changes: []},
  ]);
  expect(signatures[0]!.signedAt).toEqual(new Date('2030-01-02T03:04:05Z'));
  expect(signatures.map(({changedAfter}) => !changedAfter)).toEqual(pdfsig(twice).map(({coversAll}) => coversAll));
});

test.each([
  ['no form', makePdf(), undefined],
  ['object streams', qpdf(makePdf({content: CONTENT}), '--object-streams=generate'), undefined],
  ['a password', qpdf(makePdf({content: CONTENT}), '--encrypt', 'user', 'owner', '128', '--use-aes=y', '--'), 'user'],
  ['fields that readers draw', makePdf({catalog: '/AcroForm <</Fields [] /NeedAppearances true>>'}), undefined],
])('a file with %s can be signed twice in new fields', async (_, pdf, password) => {
  const twice = await sign(await sign(pdf, {field: 'a'}, {password}), {field: 'b', ...VISIBLE}, {password});
  expect(await outcome(twice, {password})).toEqual({code: 'valid', changes: ['signatures']});
  if (password) expect(await codeOf(verifyPdf(twice, trust))).toBe('pdf-encrypted');
});

const page = (annotations: string) => `<</Type /Page /Parent 2 0 R /Contents 4 0 R /Annots [${annotations}]>>`;
const FILLED = {5: `<</Type /Annot /Subtype /Widget ${amount('99')}>>`};
test.each([
  ['content', {4: stream('0 0 99 99 re f')}],
  ['content', {3: page('6 0 R 7 0 R')}],
  ['content', {5: `<</Type /Annot /Subtype /Widget ${amount('10')} /F 2>>`}],
  ['content', {2: '<</Type /Pages /Kids [3 0 R] /Count 1 /MediaBox [0 0 400 100] /Resources <<>>>>'}],
  ['fields', FILLED],
  ['annotations', {3: page('5 0 R 6 0 R 7 0 R 50 0 R'), 50: '<</Subtype /FreeText /Rect [0 0 9 9] /Contents (No)>>'}],
])('a later change of %s is told, signed or not', async (change, objects) => {
  const edited = update(signed, objects);
  const allowChanges = ['fields', 'annotations'] as const;
  expect(await outcome(edited, {allowChanges})).toEqual({code: 'pdf-changed', changes: [change, 'unsigned']});
  const covered = await sign(edited, {field: 'second'});
  expect(await outcome(covered)).toEqual({code: 'pdf-changed', changes: ['signatures', change]});
  expect((await outcome(covered, {allowChanges})).code).toBe(change === 'content' ? 'pdf-changed' : 'valid');
});

test('a field that the signer locked may not change', async () => {
  const locked = await sign(form('/Lock <</Action /Include /Fields [(amount)]>>'), {field: 'first'});
  const covered = await sign(update(locked, FILLED), {field: 'second'});
  expect(await outcome(covered, {allowChanges: ['fields']})).toMatchObject({code: 'pdf-changed'});
});

test('a later signer must be trusted too', async () => {
  const expired = await issue({key: 'p256', notAfter: new Date(Date.now() - 1000)});
  const twice = await sign(signed, {field: 'second'}, {}, ['ES256', expired]);
  const {code, signatures} = (await verifyPdf(twice, trust).catch((error) => error)) as PdfVerificationError;
  expect(code).toBe('certificate-expired');
  expect(signatures.map(({signer, error}) => [signer?.name, error?.code])).toEqual([
    ['Test Cardholder', undefined],
    [undefined, code],
  ]);
});

/** A file whose signature truly holds over the byte range that `choose` makes of the honest one. */
function signOver(choose: (honest: number[]) => number[], entries = '/SubFilter /adbe.pkcs7.detached'): Bytes {
  const [room, range] = ['0'.repeat(6000), ' '.repeat(40)];
  const value = `<<${entries} /ByteRange [${range}] /Contents <${room}> /Reason (Fine)>>`;
  const blank = textOf(makePdf({fields: [signatureField('s', '/V 6 0 R')], objects: [value]}));
  const [from, to] = [blank.indexOf(room) - 1, blank.indexOf(room) + room.length + 1];
  const numbers = choose([0, from, to, blank.length - to]);
  const text = blank.replace(`[${range}]`, `[${numbers.join(' ').padEnd(range.length)}]`);
  const parts = numbers.map((start, at) => (at % 2 ? '' : text.slice(start, start + numbers[at + 1]!)));
  const cms = opensslSign([], holder, bytesOf(parts.join('')));
  return bytesOf(text.replace(room, cms.toString('hex').padEnd(room.length, '0')));
}

const certifying = (level: number) =>
  `/SubFilter /adbe.pkcs7.detached /Reference [<</TransformMethod /DocMDP /TransformParams <</P ${level}>>>>]`;
const text = textOf(signed);
const dictionary = /(\d+) 0 obj\n(<<[^\n]*\/ByteRange[^\n]*)\n/.exec(text)!;
test.each<[string, Bytes, string]>([
  ["OpenSSL's signature", signOver((honest) => honest), 'valid'],
  ['no signature', form(), 'not-signed'],
  ['no PDF', bytesOf('Hello'), 'malformed'],
  ['a changed byte', bytesOf(text.replace(CONTENT, '0 0 90 10 re f')), 'bad-signature'],
  ['changed padding', bytesOf(text.replace('00> /ByteRange', '01> /ByteRange')), 'malformed'],
  ['one more byte', bytesOf(`${text}\n`), 'pdf-changed'],
  ['an update of nothing in use', update(signed, {60: '(Hidden)'}), 'pdf-changed'],
  ['a range that starts late', signOver(([, a, b, c]) => [9, a! - 9, b!, c!]), 'pdf-byte-range'],
  ['a range that ends early', signOver(([, a, b, c]) => [0, a!, b!, c! - 20]), 'pdf-byte-range'],
  ['a range past the end', signOver(([, a, b, c]) => [0, a!, b!, c! + 20]), 'pdf-byte-range'],
  ['a gap that hides more', signOver(([, a, b, c]) => [0, a!, b! + 15, c! - 15]), 'pdf-byte-range'],
  ['a second gap', signOver(([, a, b, c]) => [0, a!, b!, 2, b! + 9, c! - 9]), 'pdf-byte-range'],
  ['no range', signOver(() => []), 'pdf-byte-range'],
  ['a wrapped value', update(signed, {[dictionary[1]!]: dictionary[2]!.replace('<30', '<31')}), 'pdf-byte-range'],
  ['a changed reason', update(signed, {[dictionary[1]!]: dictionary[2]!.replace('/Reason', '/X')}), 'pdf-changed'],
  ['a removed signature', update(signed, {6: `<<${signatureField('first')}>>`}), 'not-signed'],
  ['PAdES with no certificate named', signOver((r) => r, '/SubFilter /ETSI.CAdES.detached'), 'wrong-certificate'],
  ['a timestamp', signOver((r) => r, '/SubFilter /ETSI.RFC3161'), 'unsupported-algorithm'],
])('%s', async (_, pdf, code) => {
  expect(await codeOf(verifyPdf(pdf, trust))).toBe(code);
});

test('a signature cannot be copied to another field', async () => {
  const copied = update(signed, {7: `<<${signatureField('second')} /V ${dictionary[1]} 0 R>>`});
  const {signatures} = (await verifyPdf(copied, trust).catch((error) => error)) as PdfVerificationError;
  expect(signatures.map(({error}) => error?.code)).toEqual(['pdf-changed', 'pdf-byte-range']);
});

test('a certification outranks what the site allows', async () => {
  const note = {3: page('5 0 R 50 0 R'), 50: '<</Subtype /Text /Rect [0 0 9 9]>>'};
  const codes = [2, 3].map(async (level) => {
    const annotated = update(
      signOver((honest) => honest, certifying(level)),
      note,
    );
    return outcome(await sign(annotated, {field: 'b'}).catch(() => annotated), {allowChanges: ['annotations']});
  });
  expect((await Promise.all(codes)).map(({code}) => code)).toEqual(['pdf-changed', 'valid']);
});

test.skipIf(!hasSharedData).each([
  ['signed-once-pades', [[]]],
  ['certified', [[]]],
  ['signed-twice-acrobat-edipi', [['signatures', 'fields'], []]],
])('%s.pdf is read as pdfsig reads it, and is not trusted', async (name, changes) => {
  const pdf = readFileSync(join(sharedData, 'pdf', `${name}.pdf`));
  const {signatures} = (await verifyPdf(pdf, trust).catch((error) => error)) as PdfVerificationError;
  expect(signatures.map(({field, changedAfter}) => [field, !changedAfter])).toEqual(
    pdfsig(pdf).map(({field, coversAll}) => [field, coversAll]),
  );
  expect(signatures.map((signature) => signature.changes)).toEqual(changes);
  expect(signatures.every(({error, signer}) => error && !signer)).toBe(true);
});
