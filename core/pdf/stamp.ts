import {revealAsText} from '../text/reveal.ts';
import type {StampPlace} from './plan.ts';

export interface StampText {
  name: string;
  /** A plan's `signingTime`. */
  date: number;
  reason?: string | undefined;
  location?: string | undefined;
}

/** What is used of a canvas's 2D context, on a page or off screen. */
export interface StampContext {
  font: string;
  fillStyle: unknown;
  textBaseline: string;
  textAlign: string;
  direction: string;
  save(): void;
  restore(): void;
  scale(x: number, y: number): void;
  fillRect(x: number, y: number, width: number, height: number): void;
  fillText(text: string, x: number, y: number, maxWidth?: number): void;
  measureText(text: string): {width: number};
}

/** In points, as the stamp is seen. */
export function stampSize({rect: [left, bottom, right, top], rotation}: StampPlace): [width: number, height: number] {
  return rotation % 180 === 0 ? [right - left, top - bottom] : [top - bottom, right - left];
}

interface Line {
  text: string;
  font: string;
  height: number;
}

/** The stamp is laid out at this height and then scaled, so that a preview of any size breaks its lines alike. */
const HEIGHT = 200;
const LEADING = 1.25;
const NAME_SCALE = 1.5;
const SMALLEST_SIZE = 2;
const RIGHT_TO_LEFT = /^\P{L}*[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u;

/** Joiners shape Persian and Indic names; any other hidden character could disguise the text. */
function printable(text: string): string {
  return text
    .trim()
    .replace(/\s+/g, ' ')
    .replace(/[^\u200c\u200d]+/g, revealAsText);
}

/** Breaks at spaces, and between the words of scripts that have none. A word that is too long overflows. */
function wrap(context: StampContext, text: string, width: number): string[] {
  const lines = [''];
  for (const word of text.split(/(?<=[ \p{sc=Han}\p{sc=Hiragana}])(?=[\p{L}\p{N}(])/u)) {
    const line = lines.pop() ?? '';
    const fits = line === '' || context.measureText((line + word).trimEnd()).width <= width;
    lines.push(...(fits ? [line + word] : [line.trimEnd(), word]));
  }
  return lines;
}

/** Gives the lines at the largest size at which they all fit. */
function layOut(
  context: StampContext,
  {name, date, reason, location}: StampText,
  width: number,
  height: number,
): Line[] {
  const time = `${new Date(date).toISOString().slice(0, 19).replace('T', ' ')} UTC`;
  const details = [time, reason, location].flatMap((text) => (text?.trim() ? [printable(text)] : []));
  for (let size = Math.min(height / 3, width / 11); ; size *= 0.94) {
    let widest = 0;
    const lines = [printable(name), ...details].flatMap((paragraph, index) => {
      const pixels = index === 0 ? size * NAME_SCALE : size;
      const font = `${index === 0 ? 'bold ' : ''}${pixels.toFixed(2)}px sans-serif`;
      context.font = font;
      const texts = paragraph === time ? [time] : wrap(context, paragraph, width);
      for (const text of texts) widest = Math.max(widest, context.measureText(text).width);
      return texts.map((text) => ({text, font, height: pixels * LEADING}));
    });
    if ((widest <= width && heightOf(lines) <= height) || size <= SMALLEST_SIZE) return lines;
  }
}

function heightOf(lines: readonly Line[]): number {
  return lines.reduce((sum, {height}) => sum + height, 0);
}

/** Draws the stamp from the origin, on a clear ground. Only the proportions of the size affect the layout. */
export function drawStamp(context: StampContext, text: StampText, width: number, height: number): void {
  if (!(width > 0 && height > 0)) return;
  const fullWidth = (width / height) * HEIGHT;
  const margin = Math.min(fullWidth, HEIGHT) * 0.06;
  const textWidth = fullWidth - 3 * margin;
  context.save();
  context.scale(height / HEIGHT, height / HEIGHT);
  context.fillStyle = '#000';
  context.textAlign = 'left';
  context.textBaseline = 'middle';
  const lines = layOut(context, text, textWidth, HEIGHT - 2 * margin);
  let top = (HEIGHT - heightOf(lines)) / 2;
  context.fillRect(margin * 0.6, top, margin * 0.4, heightOf(lines));
  for (const line of lines) {
    context.font = line.font;
    context.direction = RIGHT_TO_LEFT.test(line.text) ? 'rtl' : 'ltr';
    context.fillText(line.text, 2 * margin, top + line.height / 2, textWidth);
    top += line.height;
  }
  context.restore();
}
