import type {VNode} from 'preact';
import {findDelimiter, readRows} from '../../../core/documents/tables/csv.ts';
import {kindOf} from '../../../core/documents/kinds.ts';
import {Untrusted} from '../../design/untrusted.tsx';
import {t} from '../../i18n/messages.ts';
import type {Tabulate} from '../text/sheet.ts';
import {csvPages, type CsvPage} from './csv-pages.ts';
import './tables.css';

const NUMBER = /^[-+]?[\d.,' ]*\d%?$/;
/** Longer cells wrap. */
const SHORT_CELL = 24;

function Cell({text}: {text: string}): VNode {
  return (
    <td class={text.length > SHORT_CELL ? 'long-cell' : NUMBER.test(text) ? 'number-cell' : undefined}>
      <Untrusted text={text} />
    </td>
  );
}

/** No row is taken for a heading: a file need not have one, or may have a title above it. */
function CsvTable({page, delimiter, declaration}: {page: CsvPage; delimiter: string; declaration?: string}): VNode {
  const rows = [...readRows(page.text, delimiter)].map(({cells}) => cells);
  const columns = Math.max(...rows.map((cells) => cells.length));
  return (
    <table class="data-table csv-table">
      {declaration && page.firstRow === 1 && <caption>{declaration}</caption>}
      <tbody>
        {rows.map((cells, row) => (
          <tr key={row}>
            <th scope="row" aria-label={t('rowNumber', page.firstRow + row)}>
              {page.firstRow + row}
            </th>
            {cells.map((text, column) => (
              <Cell key={column} text={text} />
            ))}
            {cells.length < columns && <td class="missing-cells" colSpan={columns - cells.length} />}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export const tabulateCsv: Tabulate = async ({pages: [first = '', ...others], type}) => {
  const {delimiter, declaration = ''} = kindOf(type) === 'tsv' ? {delimiter: '\t'} : findDelimiter(first);
  const pages = await csvPages([first.slice(declaration.length), ...others], delimiter);
  if (typeof pages === 'string') return pages;
  const [firstPage] = pages;
  if (!firstPage) return 'irregular';
  const hidden = pages.findIndex(({hasHidden}) => hasHidden);
  return {
    pageCount: pages.length,
    draw: (page) => <CsvTable page={pages[page] ?? firstPage} delimiter={delimiter} declaration={declaration} />,
    marks: {hidden: hidden < 0 ? undefined : hidden},
  };
};
