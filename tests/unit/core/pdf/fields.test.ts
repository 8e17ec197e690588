import {describe, expect, test} from 'vitest';
import type {Bytes} from '../../../../core/encoding/bytes.ts';
import {inkBounds, makePdf, pdfsig, signatureField} from '../../../support/pdf.ts';
import {expectSigned, plan, sign, VISIBLE} from './sign.ts';

const form = makePdf({
  fields: [
    signatureField('Unseen', '/Rect [0 0 0 0]'),
    signatureField('First'),
    signatureField('Second'),
    '/FT /Tx /T (Text) /Rect [0 0 0 0]',
  ],
});
const signedFields = (pdf: Bytes) => pdfsig(pdf).map(({field}) => field);
const outcome = (...args: Parameters<typeof plan>): Promise<string> =>
  plan(...args).then(
    ({target}) => target.name,
    (error: {reason: string}) => error.reason,
  );

describe('the field', () => {
  test('is the first empty one that can be seen, unless the person or the site chooses', async () => {
    const {target, emptyFields} = await plan(form);
    expect(target).toEqual({name: 'First', isNew: false, place: {page: 1, rect: [50, 50, 250, 110], rotation: 0}});
    expect(emptyFields.map(({name}) => name)).toEqual(['Unseen', 'First', 'Second']);
    expect(signedFields(await sign(form))).toEqual(['First']);
    expect(signedFields(await sign(form, {}, {field: 'Second'}))).toEqual(['Second']);
    expect(signedFields(await sign(form, {field: 'Unseen'}))).toEqual(['Unseen']);
    await expect(sign(form, {field: 'First'}, {field: 'Second'})).rejects.toThrow('not on offer');
  });

  test('may be nested, with its widget apart', async () => {
    const pdf = makePdf({
      catalog: '/AcroForm <</Fields [5 0 R]>>',
      page: '/Annots [7 0 R]',
      objects: [
        '<</T (a) /Kids [6 0 R]>>',
        '<</T (b) /FT /Sig /Parent 5 0 R /Kids [7 0 R]>>',
        '<</Type /Annot /Subtype /Widget /Parent 6 0 R /Rect [250 110 50 50]>>',
      ],
    });
    const signed = await sign(pdf, {field: 'a.b'});
    expectSigned(signed, pdf);
    expect(inkBounds(signed)[0]).toBe(50);
  });

  test('is added under the name given, or a free one', async () => {
    expect(await outcome(makePdf(), {field: 'Mine'})).toBe('Mine');
    expect(await outcome(form, {field: 'Mine', ...VISIBLE})).toBe('Mine');
    expect(await outcome(await sign(makePdf()))).toBe('Signature2');
  });

  test.each<[object, string]>([
    [{field: 'First'}, 'already signed'],
    [{field: 'Text'}, 'not a signature field'],
    [{field: 'Secnod'}, 'not among'],
    [{field: 'a.b', ...VISIBLE}, 'full stop'],
    [{field: 'Unseen', ...VISIBLE}, 'is invisible'],
    [{appearance: {page: 2, rect: [0, 0, 9, 9]}}, 'no such page'],
    [{appearance: {page: 1, rect: [350, 0, 60, 9]}}, 'does not fit'],
  ])('%j is refused: %s', async (request, words) => {
    const refusal = {name: 'DataError', reason: 'field-unavailable', message: expect.stringContaining(words)};
    await expect(plan(await sign(form), request)).rejects.toMatchObject(refusal);
  });
});

describe('the stamp is upright, where the site put it on the page as shown', () => {
  test.each([
    [0, 240],
    [90, 320],
    [180, 240],
    [270, 320],
    [-90, 320],
  ])('turned by %i, and cropped', async (angle, height) => {
    const signed = await sign(makePdf({tree: `/Rotate ${angle}`, page: '/CropBox [50 40 370 280]'}), VISIBLE);
    const topLeftQuarter = [20, height - 70, 80, height - 50];
    inkBounds(signed).forEach((edge, index) => expect(Math.abs(edge - topLeftQuarter[index])).toBeLessThanOrEqual(1));
  });

  test('on a page with larger units', async () => {
    expect((await plan(makePdf({page: '/UserUnit 2'}), VISIBLE)).target.place?.rect).toEqual([10, 15, 70, 35]);
  });

  test('in a form that asks readers to draw its fields', async () => {
    const signed = await sign(makePdf({catalog: '/AcroForm <</Fields [] /NeedAppearances true>>'}), VISIBLE);
    expect(inkBounds(signed).slice(0, 1)).toEqual([20]);
  });
});

describe('what an earlier signature forbids is refused', () => {
  /** Only what the signature states matters here, so it has no CMS. */
  function signedWith(method: string, parameters: string): Bytes {
    return makePdf({
      catalog: method === 'DocMDP' ? '/Perms <</DocMDP 8 0 R>>' : '',
      fields: [signatureField('Author', '/Rect [0 0 0 0] /V 8 0 R'), signatureField('A'), signatureField('B')],
      objects: [`<</Type /Sig /Reference [<</TransformMethod /${method} /TransformParams <<${parameters}>>>>]>>`],
    });
  }
  const [CERTIFIED, LOCKED, NEW] = ['pdf-certified', 'field-locked', 'Signature1'];

  test.each([
    ['DocMDP', '/P 1', [CERTIFIED, CERTIFIED, CERTIFIED]],
    ['DocMDP', '/P 2', ['A', 'A', CERTIFIED]],
    ['DocMDP', '', ['A', 'A', CERTIFIED]],
    ['DocMDP', '/P 3', ['A', 'A', NEW]],
    ['FieldMDP', '/Action /All', [LOCKED, LOCKED, LOCKED]],
    ['FieldMDP', '/Action /Include /Fields [(A)]', ['B', LOCKED, NEW]],
    ['FieldMDP', '/Action /Exclude /Fields [(B)]', ['B', LOCKED, LOCKED]],
    ['FieldMDP', '/Action /Include /Fields [] /P 1', [LOCKED, LOCKED, LOCKED]],
  ])('%s %s: by default, in field A, in a new visible field', async (method, parameters, expected) => {
    const pdf = signedWith(method, parameters);
    expect(await Promise.all([{}, {field: 'A'}, VISIBLE].map((request) => outcome(pdf, request)))).toEqual(expected);
  });

  test("a field's own lock is announced, and binds once it is signed", async () => {
    const pdf = makePdf({
      fields: [signatureField('A', '/Rect [9 9 99 99] /Lock <</Action /All>>'), signatureField('B')],
    });
    expect((await plan(pdf)).target.locks).toBe('all-fields');
    const signed = await sign(pdf);
    expectSigned(signed, pdf);
    expect(Buffer.from(signed).toString('latin1')).toMatch(/\/FieldMDP .*\/Action \/All/);
    expect(await outcome(signed, {field: 'B'})).toBe(LOCKED);
  });

  test('a read-only field is not offered', async () => {
    const pdf = makePdf({fields: [signatureField('A', '/Rect [9 9 99 99] /Ff 1')]});
    expect([await outcome(pdf), await outcome(pdf, {field: 'A'})]).toEqual([NEW, LOCKED]);
  });
});
