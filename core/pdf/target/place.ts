import {CardsignError} from '../../errors.ts';
import type {Appearance} from '../../messages/page/documents.ts';
import type {Rotation, StampPlace} from '../plan.ts';
import type {Page} from '../read/pages.ts';
import type {Box} from '../read/values.ts';

/** Page sizes are often quoted rounded. */
const TOLERANCE = 1;

/** From two corners as shown to two corners in the page's own coordinates. */
const UNTURN: Record<Rotation, (page: Box, shown: Box) => Box> = {
  0: ([left, bottom], [x1, y1, x2, y2]) => [left + x1, bottom + y1, left + x2, bottom + y2],
  90: ([, bottom, right], [x1, y1, x2, y2]) => [right - y2, bottom + x1, right - y1, bottom + x2],
  180: ([, , right, top], [x1, y1, x2, y2]) => [right - x2, top - y2, right - x1, top - y1],
  270: ([left, , , top], [x1, y1, x2, y2]) => [left + y1, top - x2, left + y2, top - x1],
};

/** A site measures from the bottom left corner of the page as it is shown: cropped and turned. */
export function placeOf(pages: readonly Page[], {page, rect: [x, y, width, height]}: Appearance): StampPlace {
  const found = pages[page - 1];
  if (!found) throw new CardsignError('field-unavailable', `appearance.page is ${page}, but the PDF has no such page.`);
  const {box, rotation, unit} = found;
  const rect = UNTURN[rotation](box, [x / unit, y / unit, (x + width) / unit, (y + height) / unit]);
  const overhang = Math.max(box[0] - rect[0], box[1] - rect[1], rect[2] - box[2], rect[3] - box[3]);
  if (overhang > TOLERANCE)
    throw new CardsignError('field-unavailable', `appearance.rect does not fit on page ${page}.`);
  return {page, rect, rotation};
}
