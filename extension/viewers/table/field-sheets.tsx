import type {Field, NoTable} from '../../../core/documents/tables/fields.ts';
import {formFields, multipartFields} from '../../../core/documents/tables/form.ts';
import {jsonFields} from '../../../core/documents/tables/json.ts';
import {LIMITS} from '../../../core/limits.ts';
import {hasHidden} from '../../../core/text/reveal.ts';
import {PAGE_LENGTH} from '../text/pages.ts';
import type {Sheet, Source, Tabulate} from '../text/sheet.ts';
import {fieldPages} from './field-pages.ts';
import {FieldTable} from './field-table.tsx';

type ReadFields = (text: string, source: Source) => Promise<{fields: Field[] | NoTable; guessed?: string}>;

/** A name is repeated on each page of its group. */
const LONGEST_NAME = PAGE_LENGTH / 10;

function tabulateBy(read: ReadFields): Tabulate {
  return async (source): Promise<Sheet | NoTable> => {
    if (source.size > LIMITS.tableBytes) return 'too-large';
    const {fields, guessed} = await read(source.pages.join(''), source);
    if (typeof fields === 'string') return fields;
    if (fields.length === 0 || fields.some(({name}) => String(name).length > LONGEST_NAME)) return 'irregular';

    const pages = fieldPages(fields);
    function firstPageWith(matches: (field: Field, text: string) => boolean | undefined): number | undefined {
      const page = pages.findIndex((rows) => rows.some(({field, text}) => matches(field, text)));
      return page < 0 ? undefined : page;
    }

    return {
      pageCount: pages.length,
      draw: (page) => <FieldTable rows={pages[page] ?? []} />,
      marks: {
        hidden: firstPageWith(({name}, text) => hasHidden(String(name)) || hasHidden(text)),
        repeated: firstPageWith(({isRepeated}) => isRepeated),
      },
      guessed,
    };
  };
}

export const tabulateJson = tabulateBy((text) => Promise.resolve({fields: jsonFields(text)}));
export const tabulateForm = tabulateBy((text, {type}) => formFields(text, type.charset));
export const tabulateMultipart = tabulateBy((text) => Promise.resolve({fields: multipartFields(text)}));
