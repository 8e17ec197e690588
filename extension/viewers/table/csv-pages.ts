import {readRows} from '../../../core/documents/tables/csv.ts';
import type {NoTable} from '../../../core/documents/tables/fields.ts';
import {pacer} from '../../../core/text/pace.ts';
import {hasHidden} from '../../../core/text/reveal.ts';
import {PAGE_LENGTH} from '../text/pages.ts';

const ROWS_PER_PAGE = 200;
const LONGEST_ROW = 2 * PAGE_LENGTH;
const MOST_COLUMNS = 256;
/** A wide row makes each row of its page as wide. */
const CELLS_PER_PAGE = 5000;

/** Whole rows. They are split into cells again when shown, since the cells of a large file would fill the memory. */
export interface CsvPage {
  text: string;
  /** From 1. */
  firstRow: number;
  hasHidden: boolean;
}

/** Joined, the pages are the text. */
export async function csvPages(pieces: readonly string[], delimiter: string): Promise<CsvPage[] | NoTable> {
  const pages: CsvPage[] = [];
  const pace = pacer();
  let rest = '';
  let firstRow = 1;
  for (const [index, piece] of pieces.entries()) {
    const text = rest + piece;
    const isLast = index === pieces.length - 1;
    let [start, end, rows, columns] = [0, 0, 0, 0];

    const closePage = (): void => {
      const page = text.slice(start, end);
      // A lone CR is hidden inside a cell, but between rows it is a line break.
      const isMarked = hasHidden(page) && [...readRows(page, delimiter)].some(({cells}) => cells.some(hasHidden));
      pages.push({text: page, firstRow, hasHidden: isMarked});
      [start, firstRow, rows, columns] = [end, firstRow + rows, 0, 0];
    };

    for (const row of readRows(text, delimiter)) {
      if (row.end === text.length && !isLast) break;
      if (row.cells.length > MOST_COLUMNS) return 'too-large';
      if (rows === ROWS_PER_PAGE || (rows + 1) * Math.max(columns, row.cells.length) > CELLS_PER_PAGE) closePage();
      columns = Math.max(columns, row.cells.length);
      end = row.end;
      rows++;
    }
    // The rows that are left over wait for the next piece, unless they are a page's worth.
    if (rows > 0 && (isLast || end - start >= PAGE_LENGTH / 2)) closePage();
    rest = text.slice(start);
    if (isLast && rest) return 'irregular';
    if (text.length - end > LONGEST_ROW) return 'too-large';
    await pace();
  }
  return pages;
}
