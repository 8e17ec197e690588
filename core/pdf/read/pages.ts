import {PdfRef, type PdfDict, type PdfObject} from '@libpdf/core';
import type {Rotation} from '../plan.ts';
import type {PdfFile} from './file.ts';
import {damaged} from './tail.ts';
import {boxAt, dictOf, itemsAt, nameAt, numberAt, type Box} from './values.ts';

export interface Page {
  ref: PdfRef;
  dict: PdfDict;
  /** What a reader shows of the page. */
  box: Box;
  rotation: Rotation;
  /** Points in one unit of the page's coordinates. */
  unit: number;
}

export type Pages = readonly [Page, ...Page[]];

interface Inherited {
  media: Box;
  crop: Box | undefined;
  rotate: number;
}

const LETTER: Box = [0, 0, 612, 792];
const ROTATIONS: readonly Rotation[] = [0, 90, 180, 270];

function shownBox({media, crop = media}: Inherited): Box {
  const [left, bottom] = [Math.max(media[0], crop[0]), Math.max(media[1], crop[1])];
  const [right, top] = [Math.min(media[2], crop[2]), Math.min(media[3], crop[3])];
  return left < right && bottom < top ? [left, bottom, right, top] : media;
}

export function readPages(file: PdfFile): Pages {
  const pages: Page[] = [];
  const seen = new Set<PdfDict>();

  function visit(ref: PdfObject | undefined, above: Inherited): void {
    const dict = dictOf(file, ref);
    if (!(ref instanceof PdfRef) || !dict || seen.has(dict)) throw damaged('its list of pages is broken');
    seen.add(dict);
    const own: Inherited = {
      media: boxAt(file, dict, 'MediaBox') ?? above.media,
      crop: boxAt(file, dict, 'CropBox') ?? above.crop,
      rotate: numberAt(file, dict, 'Rotate') ?? above.rotate,
    };
    if (nameAt(file, dict, 'Type') !== 'Page' && dict.has('Kids')) {
      for (const kid of itemsAt(file, dict, 'Kids')) visit(kid, own);
      return;
    }
    const rotation = ROTATIONS.find((angle) => (own.rotate - angle) % 360 === 0) ?? 0;
    const unit = numberAt(file, dict, 'UserUnit') ?? 1;
    pages.push({ref, dict, box: shownBox(own), rotation, unit: unit > 0 ? unit : 1});
  }

  visit(file.catalog.get('Pages'), {media: LETTER, crop: undefined, rotate: 0});
  const [first, ...rest] = pages;
  if (!first) throw damaged('it has no pages');
  return [first, ...rest];
}
