import {charsetOf} from '../../../core/documents/charset.ts';
import type {NoTable} from '../../../core/documents/tables/fields.ts';
import {decodeChunks, findEncoding} from '../../../core/text/decode.ts';
import type {MediaType} from '../../../core/text/media-type.ts';
import {Untrusted} from '../../design/untrusted.tsx';
import {collectPages, findPageWithHidden} from './pages.ts';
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
  const encoding = await findEncoding(bytes, charsetOf(bytes, type));
  const pages = await collectPages(decodeChunks(bytes, encoding));
  const text: Sheet = {
    pageCount: pages.length,
    draw: (page) => (
      <pre class="document-text">
        <Untrusted text={pages[page] ?? ''} />
      </pre>
    ),
    marks: {hidden: await findPageWithHidden(pages)},
  };
  const isEmpty = pages[0] === '';
  const table = isEmpty ? undefined : await tabulate?.({pages, size: bytes.length, type});
  const reading = {text, isEmpty, guessed: encoding.guessed ? encoding.encoding : undefined};
  return typeof table === 'object'
    ? {...reading, table, guessed: reading.guessed ?? table.guessed}
    : {...reading, noTable: table};
}
