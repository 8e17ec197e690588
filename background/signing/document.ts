import {checkDocument} from '../../core/documents/check.ts';
import type {Bytes} from '../../core/encoding/bytes.ts';
import {CardsignError} from '../../core/errors.ts';
import type {ShownDocument} from '../../core/messages/window.ts';
import {signedContent, type SignedContent} from '../history/history.ts';
import type {RequestContext} from '../page/request.ts';
import {admitMediaType} from '../sites/opaque-files.ts';

export interface TakenDocument {
  bytes: Bytes;
  shown: ShownDocument;
  content: SignedContent;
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
  // The browser hashes a copy of its own, on another thread. Begun now, that is gone by the time of the next copy.
  const content = signedContent(mediaType, bytes);
  await checkDocument(bytes, mediaType);
  await content.sha256;
  return {bytes, content, shown: {data: new Blob([bytes]), mediaType, unverifiedName: name}};
}

/** Frees the bytes now. The collector would leave them until after the window has made its own copy. */
export function release(bytes: Bytes): void {
  bytes.buffer.transfer(0);
}
