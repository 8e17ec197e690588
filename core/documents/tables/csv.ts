/** CSV as spreadsheets write it. Nothing is trimmed, skipped or converted. */

export interface CsvRow {
  cells: string[];
  /** Where the next row starts. */
  end: number;
}

/** The first wins a tie. The comma comes late: it is the decimal mark of those who separate by semicolons. */
const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLE_ROWS = 50;
const [LF, CR] = [0x0a, 0x0d];

/** Past the closing quote, or -1. */
function endOfQuotes(text: string, start: number): number {
  let quote = text.indexOf('"', start + 1);
  while (quote >= 0 && text[quote + 1] === '"') quote = text.indexOf('"', quote + 2);
  return quote < 0 ? -1 : quote + 1;
}

/** Undefined if a quote is still open at the end of the text. */
function readRow(text: string, start: number, delimiter: string): CsvRow | undefined {
  const separator = delimiter.charCodeAt(0);
  const cells: string[] = [];
  for (let position = start; ;) {
    const unquoted = text[position] === '"' ? endOfQuotes(text, position) : position;
    if (unquoted < 0) return undefined;
    let end = unquoted;
    for (; end < text.length; end++) {
      const unit = text.charCodeAt(end);
      if (unit === separator || unit === LF || unit === CR) break;
    }
    // Quotes that do not enclose the whole cell stay in sight.
    const isQuoted = end === unquoted && end > position;
    cells.push(isQuoted ? text.slice(position + 1, end - 1).replaceAll('""', '"') : text.slice(position, end));
    if (text[end] !== delimiter) {
      return {cells, end: Math.min(end + (text.startsWith('\r\n', end) ? 2 : 1), text.length)};
    }
    position = end + 1;
  }
}

export function* readRows(text: string, delimiter: string): Generator<CsvRow> {
  for (let start = 0; start < text.length;) {
    const row = readRow(text, start, delimiter);
    if (!row) return;
    yield row;
    start = row.end;
  }
}

/** How many of the first rows agree on a number of cells above one. */
function agreement(sample: string, delimiter: string): number {
  const widths = [...readRows(sample, delimiter)].slice(0, SAMPLE_ROWS).map(({cells}) => cells.length);
  const split = widths.filter((width) => width > 1);
  return Math.max(0, ...split.map((width) => split.filter((other) => other === width).length));
}

/** Excel's `sep=` line decides, else the delimiter that gives the most even rows. */
export function findDelimiter(sample: string): {delimiter: string; declaration?: string} {
  const [declaration, declared] =
    /^(?:sep=([\t !#-~])|"sep=([\t !#-~])")(?:\r\n|\r|\n)/i.exec(sample)?.filter(Boolean) ?? [];
  if (declared) return {delimiter: declared, declaration};
  const scores = DELIMITERS.map((delimiter) => agreement(sample, delimiter));
  const best = Math.max(...scores);
  return {delimiter: DELIMITERS.find((_, index) => best > 0 && scores[index] === best) ?? ','};
}
