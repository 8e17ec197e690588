import type {VNode} from 'preact';
import type {NoTable} from '../../../core/documents/tables/fields.ts';
import type {MediaType} from '../../../core/text/media-type.ts';

/** One way to show a text, page by page. */
export interface Sheet {
  pageCount: number;
  draw: (page: number) => VNode;
  /** The first page with a hidden character, and the first with a repeated name. */
  marks: {hidden?: number; repeated?: number};
  /** The encoding, if this sheet had to guess one of its own. */
  guessed?: string;
}

export interface Source {
  /** Joined, they are the text. */
  pages: readonly string[];
  /** In bytes. */
  size: number;
  type: MediaType;
}

export type Tabulate = (source: Source) => Promise<Sheet | NoTable>;
