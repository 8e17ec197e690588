import {CardsignError, messageOf} from '../errors.ts';
import {decodeText} from '../text/decode.ts';
import {isJson, isText, parseMediaType} from '../text/media-type.ts';
import {looksBinary} from './binary.ts';

/** Refuses data that the window could not show for what it is. */
export function checkDocument(bytes: Uint8Array, mediaType: string): void {
  const type = parseMediaType(mediaType);
  if (type.essence === 'application/pdf' && String.fromCharCode(...bytes.subarray(0, 1029)).includes('%PDF-')) return;
  if (!isText(type) && !isJson(type)) {
    throw new CardsignError(
      'unsupported-media-type',
      `Data of the type ${type.essence} cannot be shown, so it cannot be signed. Text and JSON can.`,
    );
  }

  const decoded = decodeText(bytes, type.charset);
  if (looksBinary(bytes, decoded)) {
    throw new CardsignError('invalid-data', `The data is binary, not ${type.essence}.`);
  }
  if (!isJson(type)) return;
  try {
    JSON.parse(decoded.text);
  } catch (cause) {
    throw new CardsignError('invalid-data', `The data is not valid JSON: ${messageOf(cause)}`, {cause});
  }
}
