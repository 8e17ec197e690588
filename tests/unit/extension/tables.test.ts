import fc from 'fast-check';
import {describe, expect, test} from 'vitest';
import {findDelimiter, readRows} from '../../../core/documents/tables/csv.ts';
import {ancestorsOf, type Field, type NoTable} from '../../../core/documents/tables/fields.ts';
import {formFields, multipartFields} from '../../../core/documents/tables/form.ts';
import {jsonFields} from '../../../core/documents/tables/json.ts';
import {copyName} from '../../../extension/viewers/opaque/copy-name.ts';
import {csvPages} from '../../../extension/viewers/table/csv-pages.ts';
import {fieldPages} from '../../../extension/viewers/table/field-pages.ts';
import {splitIntoPages} from '../../../extension/viewers/text/pages.ts';

const pathOf = (field: Field) => [...ancestorsOf(field), field].map(({name}) => name).join('.');
const lines = (fields: Field[] | NoTable) =>
  typeof fields === 'string'
    ? fields
    : fields.map((field) => `${pathOf(field)}${field.isRepeated ? '!' : ''} ${field.type} ${field.text}`.trim());
const cellsOf = (text: string, delimiter: string) => [...readRows(text, delimiter)].map(({cells}) => cells);

describe('JSON', () => {
  test.each([
    ['{"n":12345678901234567890.10,"s":"1\\u202e"}', ['n literal 12345678901234567890.10', 's text 1\u202e']],
    ['{"a":1,"b":{"a":[]},"\\u0061":2}', ['a! literal 1', 'b group', 'b.a list', 'a! literal 2']],
    [
      '{"2":0,"1":[null,{"__proto__":""}]}',
      ['2 literal 0', '1 list', '1.1 literal null', '1.2 group', '1.2.__proto__ text'],
    ],
    ['1E400', ['literal 1E400']],
    ['{}', ['group']],
    ['['.repeat(50_000) + ']'.repeat(50_000), 'too-deep'],
  ])('table %#', (text, expected) => expect(lines(jsonFields(text))).toEqual(expected));

  test('has every value that JSON.parse finds, in order', () => {
    const leaves = (value: unknown): unknown[] =>
      value !== null && typeof value === 'object' ? Object.values(value).flatMap(leaves) : [value];
    const property = fc.property(fc.json({maxDepth: 5, stringUnit: 'binary'}), (json) => {
      const fields = (jsonFields(json) as Field[]).filter(({type}) => type === 'text' || type === 'literal');
      const values = fields.map(({type, text}) => (type === 'text' ? text : (JSON.parse(text) as unknown)));
      expect(values).toEqual(leaves(JSON.parse(json)));
    });
    fc.assert(property, {seed: 1, numRuns: 200});
  });

  test('pages hold all of a long value and every row', () => {
    const fields = jsonFields(JSON.stringify(['x'.repeat(50_000), ...Array<number>(500).keys()])) as Field[];
    const pages = fieldPages(fields);
    expect(pages.length).toBeGreaterThan(4);
    expect(
      pages
        .flat()
        .map(({text}) => text)
        .join(''),
    ).toBe(fields.map(({text}) => text).join(''));
  });
});

describe('form data', () => {
  test('reads as URLSearchParams wrote it', async () => {
    const text = fc.string({unit: 'binary'});
    const property = fc.asyncProperty(fc.array(fc.tuple(text, text)), async (pairs) => {
      const {fields, guessed} = await formFields(new URLSearchParams(pairs).toString());
      expect({pairs: fields.map(({name, text}) => [name, text]), guessed}).toEqual({pairs});
    });
    await fc.assert(property, {seed: 1});
  });

  test('keeps a BOM, stray signs and legacy bytes, and marks repeats', async () => {
    const {fields, guessed} = await formFields('a=%EF%BB%BFx&b=100%+é=&a=caf%E9');
    expect([lines(fields), guessed]).toEqual([['a! text \uFEFFx', 'b text 100% é=', 'a! text café'], 'windows-1252']);
  });

  test('reads multipart as fetch writes it, and makes no table of other headers', async () => {
    const form = new FormData();
    form.append('note', 'one\r\ntwo');
    form.append('file', new File(['a,b'], 'x.csv', {type: 'text/csv'}));
    const text = await new Response(form).text();
    expect(lines(multipartFields(text))).toEqual([
      'note text one\r\ntwo',
      'file group',
      'file.filename text x.csv',
      'file.type text text/csv',
      'file.content text a,b',
    ]);
    expect(multipartFields(text.replace('Content-Type', 'Content-Transfer-Encoding'))).toBe('irregular');
  });
});

describe('CSV', () => {
  test.each([
    ['a,b\n1,2', ','],
    ['a;b\r\n1,5;2,5\r\n', ';'],
    ['Report, final\n\na;b;c\n1,5;2;3', ';'],
    ['a\tb, c\n1\t2, 3', '\t'],
    ['"a;b",c\n"1;2",3', ','],
    ['a,b\n1,x;y\n2,z', ','],
    ['sep=|\r\na,b|c', '|'],
    ['one column', ','],
  ])('%j is split by %j', (text, delimiter) => expect(findDelimiter(text).delimiter).toBe(delimiter));

  test('keeps ragged and empty rows, spaces and stray quotes', () => {
    expect(cellsOf('a, b ,\r\n\r"x"y,5" nail\n"p""\nq"', ',')).toEqual([
      ['a', ' b ', ''],
      [''],
      ['"x"y', '5" nail'],
      ['p"\nq'],
    ]);
  });

  test('pages give back every cell', async () => {
    const cell = fc.string({unit: fc.constantFrom(...'a;"\n\r é')});
    const table = fc.array(fc.array(cell, {minLength: 1}), {minLength: 1});
    const property = fc.asyncProperty(table, fc.integer({min: 1, max: 400}), async (some, times) => {
      const rows = Array.from({length: times}, () => some).flat();
      const text = rows.map((row) => `${row.map((each) => `"${each.replaceAll('"', '""')}"`).join(';')}\r\n`).join('');
      const pages = await csvPages(splitIntoPages(text), ';');
      if (typeof pages === 'string') return false;
      const last = pages.at(-1)!;
      expect(last.firstRow + cellsOf(last.text, ';').length - 1).toBe(rows.length);
      return JSON.stringify(pages.flatMap((page) => cellsOf(page.text, ';'))) === JSON.stringify(rows);
    });
    await fc.assert(property, {seed: 1, numRuns: 20});
  });

  test.each([
    ['a,"open\n1,2', 'irregular'],
    [','.repeat(300), 'too-large'],
    ['x'.repeat(100_000), 'too-large'],
    ['a\rb\r', [{hasHidden: false}]],
    ['a,\u200b', [{hasHidden: true}]],
  ])('file %#', async (text, expected) => {
    expect({pages: await csvPages(splitIntoPages(text), ',')}).toMatchObject({pages: expected});
  });
});

test.each([
  ['Offer 2.docx', 'Offer 2.docx'],
  ['../a\u202excod.exe', '_a_xcod.exe.bin'],
  [undefined, 'document.bin'],
])('a copy of %j is saved as %j', (name, expected) => expect(copyName(name)).toBe(expected));
