import {CardsignError} from '../../errors.ts';
import {LIMITS} from '../../limits.ts';

/** What a picture's structure says. The browser decodes its pixels. */
export interface Picture {
  width: number;
  height: number;
  mayBeTransparent: boolean;
  /** Where the chunk lies that makes a PNG an animation. */
  animation?: {start: number; end: number};
  /** Bytes after the picture's end, which may be another file. */
  trailingBytes: number;
}

/** A small file can declare a picture that would fill the memory. */
export function checkPixels(picture: Picture): Picture {
  const {width, height} = picture;
  if (width * height > LIMITS.picturePixels || Math.max(width, height) > LIMITS.pictureSide) {
    throw new CardsignError(
      'too-large',
      `The picture has ${width} × ${height} pixels; the limit is ${LIMITS.picturePixels} in all and ${LIMITS.pictureSide} a side.`,
    );
  }
  return picture;
}

export function refusePicture(format: string, fault: string): never {
  throw new CardsignError('invalid-data', `The data is not a ${format} picture: ${fault}.`);
}
