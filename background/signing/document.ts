import type {Bytes} from '../../core/encoding/bytes.ts';
import {CardsignError} from '../../core/errors.ts';
import type {ShownDocument} from '../../core/messages/window.ts';
import {signedContent, type SignedContent} from '../history/history.ts';
import type {RequestContext} from '../page/request.ts';
import {admitDocument} from '../sites/opaque-files.ts';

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
  const buffer = await data.arrayBuffer().catch(() => {
    throw new CardsignError('invalid-data', 'The data cannot be read. Was the file changed or removed?');
  });
  const bytes = new Uint8Array(buffer);
  await admitDocument(bytes, mediaType, context);
  return {
    bytes,
    content: signedContent(mediaType, bytes),
    shown: {data: new Blob([bytes]), mediaType, unverifiedName: name},
  };
}
