import {pacer} from '../../text/pace.ts';
import {checkPixels, refusePicture, type Picture} from './picture.ts';

const MARKER = 0xff;
const START_OF_IMAGE = 0xd8;
const END_OF_IMAGE = 0xd9;
const START_OF_SCAN = 0xda;
/** In the range of the frame headers, but tables. */
const NOT_FRAMES = [0xc4, 0xc8, 0xcc];
const FRAME_HEADER_BYTES = 9;
const MARKERS_PER_STEP = 4096;

/** An escaped 0xFF, padding and the restart markers have no length after them. */
function standsAlone(code: number): boolean {
  return code <= 1 || code === MARKER || (code >= 0xd0 && code <= START_OF_IMAGE);
}

export async function readJpeg(bytes: Uint8Array): Promise<Picture> {
  if (bytes[0] !== MARKER || bytes[1] !== START_OF_IMAGE) refusePicture('JPEG', 'it does not begin as one');

  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const pace = pacer();
  let size: {width: number; height: number} | undefined;
  let hasScan = false;
  let offset = 2;
  for (let count = 1; ; count++) {
    offset = bytes.indexOf(MARKER, offset);
    const code = offset < 0 ? undefined : bytes[offset + 1];
    if (code === END_OF_IMAGE) break;
    if (code === undefined || (!standsAlone(code) && offset + 4 > bytes.length))
      refusePicture('JPEG', 'it is cut short');
    if (code >> 4 === 0xc && !NOT_FRAMES.includes(code) && offset + FRAME_HEADER_BYTES <= bytes.length) {
      size ??= {height: view.getUint16(offset + 5), width: view.getUint16(offset + 7)};
    }
    hasScan ||= code === START_OF_SCAN;
    offset += standsAlone(code) ? 1 : 2 + view.getUint16(offset + 2);
    if (count % MARKERS_PER_STEP === 0) await pace();
  }

  if (!size || !hasScan || size.width * size.height === 0) refusePicture('JPEG', 'it has no pixels');
  return checkPixels({...size, mayBeTransparent: false, trailingBytes: bytes.length - offset - 2});
}
