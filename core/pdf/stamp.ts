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

/** Draws the stamp from the origin, on a clear ground. Only the proportions of the size affect the layout. */
export function drawStamp(context: StampContext, text: StampText, width: number, height: number): void {
  context.font = `${height / 4}px sans-serif`;
  context.fillText(text.name, 0, height / 2, width);
}
