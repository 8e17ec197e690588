import {charsetOf} from '../../../core/documents/charset.ts';
import type {NoTable} from '../../../core/documents/tables/fields.ts';
import type {MediaType} from '../../../core/text/media-type.ts';
import {Untrusted} from '../../design/untrusted.tsx';
import {readPages} from './pages.ts';
import type {Sheet, Tabulate} from './sheet.ts';

export interface Reading {
  text: Sheet;
  table?: Sheet;
  noTable?: NoTable;
  isEmpty: boolean;
  /** The encoding, if it is a guess. */
  guessed?: string;
}

export async function readText(bytes: Uint8Array, type: MediaType, tabulate?: Tabulate): Promise<Reading> {
  const {encoding, pages, hidden} = await readPages(bytes, charsetOf(bytes, type));
  const textOf = (page: number): string => pages.at(page) ?? '';
  const text: Sheet = {
    pageCount: pages.length,
    draw: (page) => (
      <pre class="document-text">
        <Untrusted text={textOf(page)} />
      </pre>
    ),
    marks: {hidden},
  };
  const isEmpty = textOf(0) === '';
  const source = {
    size: bytes.length,
    type,
    get pages(): string[] {
      return Array.from({length: pages.length}, (_, page) => textOf(page));
    },
  };
  const table = isEmpty ? undefined : await tabulate?.(source);
  const reading = {text, isEmpty, guessed: encoding.guessed ? encoding.encoding : undefined};
  return typeof table === 'object'
    ? {...reading, table, guessed: reading.guessed ?? table.guessed}
    : {...reading, noTable: table};
}
