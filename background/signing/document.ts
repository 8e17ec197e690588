import {checkDocument} from '../../core/documents/check.ts';
import type {Bytes} from '../../core/encoding/bytes.ts';
import {CardsignError} from '../../core/errors.ts';
import type {ShownDocument} from '../../core/messages/window.ts';
import {signedContent, type SignedContent} from '../history/history.ts';
import type {RequestContext} from '../page/request.ts';
import {admitMediaType} from '../sites/opaque-files.ts';

const PIECE_BYTES = 8 * 1024 * 1024;

export interface TakenDocument {
  bytes: Bytes;
  shown: ShownDocument;
  content: SignedContent;
}

/** A new Blob is in memory up to three times until the browser has taken it over, so a large one goes piece by piece. */
async function toBlob(bytes: Bytes): Promise<Blob> {
  if (bytes.length <= PIECE_BYTES) return new Blob([bytes]);
  const pieces: Blob[] = [];
  for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
    pieces.push(new Blob([bytes.subarray(start, start + PIECE_BYTES)]));
    // A read waits for the handover. That of the newest piece goes on meanwhile.
    await pieces.at(-2)?.slice(0, 1).arrayBuffer();
  }
  return new Blob(pieces);
}

/** Trust rule 3. A page's Blob may be a file that changes, so it is read once: that copy is shown and signed. */
export async function takeDocument(
  {
    data,
    mediaType,
    name,
  }: {
    data: Blob;
    mediaType: string;
    name?: string;
  },
  context: Pick<RequestContext, 'caller' | 'policy'>,
): Promise<TakenDocument> {
  await admitMediaType(mediaType, context);
  const buffer = await data.arrayBuffer().catch(() => {
    throw new CardsignError('invalid-data', 'The data cannot be read. Was the file changed or removed?');
  });
  const bytes = new Uint8Array(buffer);
  // The browser hashes a copy of its own. Begun now, that is gone by the time of the next copy.
  const content = signedContent(mediaType, bytes);
  await checkDocument(bytes, mediaType);
  await content.sha256;
  return {bytes, content, shown: {data: await toBlob(bytes), mediaType, unverifiedName: name}};
}

/** Gives the bytes up before the window makes its own copy. Chromium still keeps their memory until its collector runs. */
export function release(bytes: Bytes): void {
  bytes.buffer.transfer(0);
}
