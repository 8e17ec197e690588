import {CardsignError} from '../../core/errors.ts';
import type {StampPlace} from '../../core/pdf/plan.ts';
import {drawStamp, stampSize, type StampText} from '../../core/pdf/stamp.ts';

/** 720 dots to the inch: the file keeps no shades of grey, so smooth edges must come from detail. */
const PIXELS_PER_POINT = 10;
const MAX_PIXELS = 2_000_000;
const MAX_SIDE = 8192;

export function paintStamp(text: StampText, place: StampPlace): ImageData {
  const [width, height] = stampSize(place);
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
