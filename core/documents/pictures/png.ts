import {pacer} from '../../text/pace.ts';
import {checkPixels, refusePicture, type Picture} from './picture.ts';

/** The signature, then the length and name of the header chunk. */
const START = '\x89PNG\r\n\x1a\n\0\0\0\rIHDR';
const SIGNATURE_BYTES = 8;
/** A chunk's length, name and checksum. */
const FRAME_BYTES = 12;
const ALPHA_BIT = 4;
const NOTED_CHUNKS = ['IDAT', 'tRNS', 'IEND'];
const CHUNKS_PER_STEP = 4096;

export async function readPng(bytes: Uint8Array): Promise<Picture> {
  const textAt = (start: number, length: number): string =>
    String.fromCharCode(...bytes.subarray(start, start + length));
  if (textAt(0, START.length) !== START) refusePicture('PNG', 'it does not begin as one');

  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const found = new Set<string>();
  const pace = pacer();
  let animation: Picture['animation'];
  let offset = SIGNATURE_BYTES;
  for (let count = 1; !found.has('IEND'); count++) {
    if (offset + FRAME_BYTES > bytes.length) refusePicture('PNG', 'it is cut short');
    const name = textAt(offset + 4, 4);
    const end = offset + FRAME_BYTES + view.getUint32(offset);
    if (name === 'acTL') {
      if (animation) refusePicture('PNG', 'it declares two animations');
      animation = {start: offset, end};
    }
    if (NOTED_CHUNKS.includes(name)) found.add(name);
    offset = end;
    if (count % CHUNKS_PER_STEP === 0) await pace();
  }
  if (offset > bytes.length) refusePicture('PNG', 'it is cut short');

  const [width, height] = [view.getUint32(16), view.getUint32(20)];
  if (!found.has('IDAT') || width * height === 0) refusePicture('PNG', 'it has no pixels');
  return checkPixels({
    width,
    height,
    mayBeTransparent: (view.getUint8(25) & ALPHA_BIT) !== 0 || found.has('tRNS'),
    animation,
    trailingBytes: bytes.length - offset,
  });
}
