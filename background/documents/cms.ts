import {toCmsAlgorithm} from '../../core/cms/algorithms.ts';
import {prepareCms} from '../../core/cms/prepare.ts';
import type {Bytes} from '../../core/encoding/bytes.ts';
import type {HashName} from '../../core/messages/host.ts';
import type {DocumentItem} from '../../core/messages/page/documents.ts';
import type {RequestContext} from '../page/request.ts';
import {release, takeDocument} from '../signing/document.ts';
import type {DocumentJob} from './job.ts';

async function digestOf(data: Blob, hash: HashName): Promise<Bytes> {
  return new Uint8Array(await crypto.subtle.digest(hash, await data.arrayBuffer()));
}

/** Keeps only the Blob that is shown, which the browser may move to disk while the person reads. */
export async function openCmsJob(item: DocumentItem, context: RequestContext): Promise<DocumentJob> {
  const {mediaType, detached = true} = item;
  const {bytes, shown, content} = await takeDocument(item, context);
  release(bytes);
  const digests: Partial<Record<HashName, Promise<Bytes>>> = {'SHA-256': content.sha256};
  const digest = (hash: HashName): Promise<Bytes> => (digests[hash] ??= digestOf(shown.data, hash));

  return {
    shown,
    content,
    // A failure comes to light in `prepare`.
    anticipate: (algorithm) => void digest(toCmsAlgorithm(algorithm).hash).catch(() => undefined),
    async prepare({algorithm, chain}) {
      const claims = {digest: await digest(toCmsAlgorithm(algorithm).hash), signingTime: Date.now(), mediaType};
      const cms = await prepareCms({algorithm, chain, ...claims});
      return {
        signingInput: cms.signingInput,
        finish(signature) {
          if (detached) return new Blob([cms.finish(signature)], {type: 'application/pkcs7-signature'});
          const {before, after} = cms.finishAround(signature, shown.data.size);
          return new Blob([before, shown.data, after], {type: 'application/pkcs7-mime'});
        },
      };
    },
  };
}
