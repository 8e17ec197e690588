import {PdfBool, PdfDict, PdfName, PdfNumber, PdfStream, type PdfRef} from '@libpdf/core';
import {utf8} from '../../encoding/bytes.ts';
import type {Rotation, StampPlace} from '../plan.ts';
import {stampSize} from '../stamp.ts';
import type {Update} from './update.ts';
import {numberArray} from './xref.ts';

/** As a canvas gives it: red, green, blue and alpha, from the top row down. */
export interface Picture {
  width: number;
  height: number;
  data: Uint8ClampedArray;
}

/** A page turns clockwise, so its stamp turns as far the other way. Readers then move the result into the rectangle. */
const COUNTER_TURNS: Record<Rotation, number[]> = {
  0: [1, 0, 0, 1, 0, 0],
  90: [0, 1, -1, 0, 0, 0],
  180: [-1, 0, 0, -1, 0, 0],
  270: [0, -1, 1, 0, 0, 0],
};

/** For a picture that goes into many files. */
const packedPictures = new WeakMap<Picture, Uint8Array>();

/** One bit for each pixel, deflated. */
function pack({width, height, data}: Picture): Uint8Array {
  const rowBytes = Math.ceil(width / 8);
  const bits = new Uint8Array(rowBytes * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const at = y * rowBytes + (x >> 3);
      if ((data[(y * width + x) * 4 + 3] ?? 0) >= 128) bits[at] = (bits[at] ?? 0) | (0x80 >> (x & 7));
    }
  }
  return PdfStream.fromDict({Filter: PdfName.of('FlateDecode')}, bits).getEncodedData();
}

/** A stencil hides nothing beneath it and needs no font, colour space or transparency, any of which could break PDF/A. */
function stencilOf(picture: Picture): PdfStream {
  const {width, height} = picture;
  const packed = packedPictures.get(picture) ?? pack(picture);
  packedPictures.set(picture, packed);
  const image = PdfDict.of({
    Type: PdfName.of('XObject'),
    Subtype: PdfName.of('Image'),
    Width: PdfNumber.of(width),
    Height: PdfNumber.of(height),
    ImageMask: PdfBool.of(true),
    BitsPerComponent: PdfNumber.of(1),
    Decode: numberArray([1, 0]),
    Filter: PdfName.of('FlateDecode'),
  });
  return new PdfStream(image, packed);
}

export function addAppearance(update: Update, place: StampPlace, picture: Picture): PdfRef {
  const [width, height] = stampSize(place);
  const entries = {
    Type: PdfName.of('XObject'),
    Subtype: PdfName.of('Form'),
    BBox: numberArray([0, 0, width, height]),
    Matrix: numberArray(COUNTER_TURNS[place.rotation]),
    Resources: PdfDict.of({XObject: PdfDict.of({Stamp: update.put(stencilOf(picture))})}),
  };
  return update.put(
    PdfStream.fromDict(entries, utf8(`q 0 g ${width.toFixed(4)} 0 0 ${height.toFixed(4)} 0 0 cm /Stamp Do Q`)),
  );
}
