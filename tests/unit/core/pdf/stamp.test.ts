import {expect, test} from 'vitest';
import {drawStamp, type StampContext, type StampText} from '../../../../core/pdf/stamp.ts';

/** The lines that are drawn, in a font whose every character is half as wide as it is high. */
function linesOf(text: Omit<StampText, 'date'>, width: number, height: number) {
  const lines: {text: string; right: number; y: number; direction: string}[] = [];
  let scale = 1;
  const context: StampContext = {
    ...{font: '', fillStyle: '', textBaseline: '', textAlign: '', direction: ''},
    ...{save() {}, restore() {}, fillRect() {}},
    scale: (factor) => void (scale = factor),
    measureText: (text) => ({width: (text.length * Number(/[\d.]+/.exec(context.font))) / 2}),
    fillText(text, x, y) {
      lines.push({
        text,
        right: (x + context.measureText(text).width) * scale,
        y: y * scale,
        direction: context.direction,
      });
    },
  };
  drawStamp(context, {...text, date: Date.UTC(2030, 0, 2, 3, 4, 5)}, width, height);
  return lines;
}

const LONG = {name: 'Jane Doe', reason: 'I have read this and agree. '.repeat(9).trim(), location: 'Kyiv'};

test.each([
  [200, 60],
  [300, 18],
  [50, 200],
])('every word fits a stamp of %i by %i, and a larger preview breaks alike', (width, height) => {
  const lines = linesOf(LONG, width, height);
  expect(lines.map(({text}) => text).join(' ')).toBe(`Jane Doe 2030-01-02 03:04:05 UTC ${LONG.reason} Kyiv`);
  expect(lines.filter(({right, y}) => right > width || y < 0 || y > height)).toEqual([]);
  expect(linesOf(LONG, width * 4, height * 4).map(({text}) => text)).toEqual(lines.map(({text}) => text));
});

test("each line runs in its script's direction, and the site's words cannot reorder or add lines", () => {
  expect(linesOf({name: 'محمد', reason: 'a\u202Eb\nc'}, 200, 60)).toMatchObject([
    {text: 'محمد', direction: 'rtl'},
    {direction: 'ltr'},
    {text: 'a[U+202E]b c', direction: 'ltr'},
  ]);
});
