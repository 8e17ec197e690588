/** Files that other programs open as something else than text, whatever their label: PDF, ZIP, PNG and JPEG. */
const FILE_SIGNATURES = ['%PDF-', 'PK\x03\x04', '\x89PNG', '\xff\xd8\xff'];

/**
 * Text may hold a few control characters, which the window marks. Binary data is seldom valid UTF-8, so that gets
 * the benefit of the doubt; other encodings accept nearly any bytes, of which one in ten is a control.
 */
const CONTROL_LIMITS = {utf8: {count: 16, share: 0.5}, other: {count: 2, share: 0.04}};

/** Runs of controls other than tab, LF, FF, CR and ESC. */
// eslint-disable-next-line no-control-regex
const CONTROLS = /[\0-\x08\x0b\x0e-\x1a\x1c-\x1f]+/g;

export function countControls(text: string): number {
  return text.length - text.replace(CONTROLS, '').length;
}

export function looksBinary(
  bytes: Uint8Array,
  {encoding, length, controls}: {encoding: string; length: number; controls: number},
): boolean {
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  if (FILE_SIGNATURES.some((signature) => start.startsWith(signature))) return true;
  const {count, share} = CONTROL_LIMITS[encoding === 'utf-8' ? 'utf8' : 'other'];
  return controls >= count && controls > length * share;
}
