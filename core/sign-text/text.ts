import {CardsignError} from '../errors.ts';
import {decodeText} from '../text/decode.ts';
import {encodeText, type EncodedText} from '../text/encode/encode.ts';

/** The bytes that `signText` signs, with the media type under which the window reads them as the site's server will. */
export async function textToSign(text: string, charset: string): Promise<EncodedText & {mediaType: string}> {
  const encoded = encodeText(text, charset);
  const {encoding} = await decodeText(encoded.bytes, encoded.encoding);
  // "ÿþ" in Windows-1252 is a byte order mark. One reader would follow it and another the charset, to different texts.
  if (encoding !== encoded.encoding) {
    throw new CardsignError('invalid-data', `The text's bytes in ${encoded.encoding} would be read as ${encoding}.`);
  }
  return {...encoded, mediaType: `text/plain; charset=${encoding}`};
}
