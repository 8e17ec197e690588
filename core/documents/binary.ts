import type {DecodedText} from '../text/decode.ts';

/** Files that other programs open as something else than text, whatever their label: PDF, ZIP, PNG and JPEG. */
const FILE_SIGNATURES = ['%PDF-', 'PK\x03\x04', '\x89PNG', '\xff\xd8\xff'];

/**
 * Text may hold a few control characters, which the window marks. Binary data is seldom valid UTF-8, so that gets
 * the benefit of the doubt; other encodings accept nearly any bytes, of which one in ten is a control.
 */
const CONTROL_LIMITS = {utf8: {count: 16, share: 0.5}, other: {count: 2, share: 0.04}};

/** Tab, LF, FF, CR and ESC. */
const TEXT_CONTROLS = [0x09, 0x0a, 0x0c, 0x0d, 0x1b];

export function looksBinary(bytes: Uint8Array, {text, encoding}: DecodedText): boolean {
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  if (FILE_SIGNATURES.some((signature) => start.startsWith(signature))) return true;

  let controls = 0;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit < 0x20 && !TEXT_CONTROLS.includes(unit)) controls++;
  }
  const {count, share} = CONTROL_LIMITS[encoding === 'utf-8' ? 'utf8' : 'other'];
  return controls >= count && controls > text.length * share;
}
