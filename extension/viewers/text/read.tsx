import {charsetOf} from '../../../core/documents/charset.ts';
import type {NoTable} from '../../../core/documents/tables/fields.ts';
import {readDecoded} from '../../../core/text/decode.ts';
import type {MediaType} from '../../../core/text/media-type.ts';
import {hasHidden} from '../../../core/text/reveal.ts';
import {Untrusted} from '../../design/untrusted.tsx';
import {pagesOf, Utf8Pages, type PageStore} from './pages.ts';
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
  const {encoding, pages, hidden} = await readDecoded(bytes, charsetOf(bytes, type), async (chunks, encoding) => {
    const pages: PageStore = encoding.encoding === 'utf-8' ? new Utf8Pages(bytes.subarray(encoding.start)) : [];
    let hidden: number | undefined;
    for await (const page of pagesOf(chunks)) {
      if (hidden === undefined && hasHidden(page)) hidden = pages.length;
      pages.push(page);
    }
    return {encoding, pages, hidden};
  });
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
