import type {Figure} from './row.ts';

const HEADINGS = ['what', 'median', 'against', 'median', 'ratio', 'target', 'met'];

export function median(samples: number[]): number {
  const sorted = [...samples].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

function cellsOf({what, against, unit, ours, theirs, target}: Figure): string[] {
  const amount = (value: number): string => `${Number(value.toFixed(value < 100 ? 1 : 0))} ${unit}`;
  const ratio = median(ours) / median(theirs);
  const other = theirs.length > 0 ? [amount(median(theirs)), `${ratio.toFixed(2)}×`] : ['', ''];
  const verdict = (wanted: string, isMet: boolean): string[] => [wanted, isMet ? 'yes' : '**no**'];
  const sides = [what, amount(median(ours)), against, ...other];
  if (!target) return [...sides, '', ''];
  if ('ratio' in target) return [...sides, ...verdict(`${target.ratio}×`, ratio <= target.ratio)];
  return [...sides, ...verdict(amount(target.most), median(ours) <= target.most)];
}

/** Markdown, as docs/performance.md has it. */
export function toTable(figures: Figure[]): string {
  const lines = [HEADINGS, HEADINGS.map(() => '---'), ...figures.map(cellsOf)];
  return lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
