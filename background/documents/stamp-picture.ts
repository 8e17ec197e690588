import {CardsignError} from '../../core/errors.ts';
import type {StampPlace} from '../../core/pdf/plan.ts';
import {drawStamp, stampSize, type StampText} from '../../core/pdf/stamp.ts';

/** 720 dots to the inch: the file keeps no shades of grey, so smooth edges must come from detail. */
const PIXELS_PER_POINT = 10;
const MAX_PIXELS = 2_000_000;
const MAX_SIDE = 8192;

let last: {terms: string; picture: ImageData} | undefined;

/** The PDFs of a batch mostly get the same stamp, so the last one is kept. It shows the time in whole seconds. */
export function paintStamp(text: StampText, place: StampPlace): ImageData {
  const size = stampSize(place);
  const terms = JSON.stringify([{...text, date: Math.floor(text.date / 1000)}, size]);
  if (last?.terms !== terms) last = {terms, picture: paint(text, ...size)};
  return last.picture;
}

function paint(text: StampText, width: number, height: number): ImageData {
  const scale = Math.min(
    PIXELS_PER_POINT,
    Math.sqrt(MAX_PIXELS / (width * height)),
    MAX_SIDE / Math.max(width, height),
  );
  const canvas = new OffscreenCanvas(Math.ceil(width * scale), Math.ceil(height * scale));
  const context = canvas.getContext('2d', {willReadFrequently: true});
  if (!context) throw new CardsignError('internal', 'The browser gave no canvas for the stamp.');
  drawStamp(context, text, width * scale, height * scale);
  return context.getImageData(0, 0, canvas.width, canvas.height);
}
