import type {SignatureAlgorithm} from '../../core/algorithms/signature.ts';
import {prepareJws, type PreparedJws} from '../../core/jws/prepare.ts';
import type {DocumentItem} from '../../core/messages/page/documents.ts';
import type {RequestContext} from '../page/request.ts';
import {takeDocument} from '../signing/document.ts';
import type {DocumentJob, Signer} from './job.ts';

/** A site's own key can sign a JWS too, so any algorithm with a JWA name will do. */
export interface JwsJob extends DocumentJob {
  prepare(signer: Omit<Signer, 'algorithm'> & {algorithm: Pick<SignatureAlgorithm, 'jwa'>}): Promise<PreparedJws>;
}

export async function openJwsJob(item: Omit<DocumentItem, 'format'>, context: RequestContext): Promise<JwsJob> {
  const {mediaType, nonce, detached = false, serialization = 'compact'} = item;
  const {bytes: payload, shown, content} = await takeDocument(item, context);
  const {origin} = context.caller.site;
  return {
    shown,
    content,
    prepare: (signer) =>
      prepareJws({...signer, mediaType, origin, nonce, issuedAt: Date.now(), payload, detached, serialization}),
  };
}
