import {parseCertificate} from '../../core/certificates/certificate.ts';
import {identityOf} from '../../core/certificates/identity.ts';
import {noCertificate} from '../../core/cms/prepare.ts';
import type {Bytes} from '../../core/encoding/bytes.ts';
import {CardsignError} from '../../core/errors.ts';
import type {DocumentItem} from '../../core/messages/page/documents.ts';
import {parseMediaType} from '../../core/text/media-type.ts';
import type {RequestContext} from '../page/request.ts';
import {release, takeDocument} from '../signing/document.ts';
import type {DocumentJob} from './job.ts';
import {paintStamp} from './stamp-picture.ts';

const PDF = 'application/pdf';

/** Keeps only the Blob that is shown. Reading it again costs less than holding a parsed copy while the person reads. */
export async function openPadesJob(item: DocumentItem, context: RequestContext): Promise<DocumentJob> {
  const {mediaType, field, appearance, reason, location} = item;
  const {essence} = parseMediaType(mediaType);
  if (essence !== PDF) throw new CardsignError('unsupported-media-type', `PAdES signs only ${PDF}, not ${essence}.`);

  // The PDF library is large, and most starts of the background never need it.
  const {planPades, preparePades} = await import('../../core/pdf/pades.ts');
  const request = {field, appearance, reason, location, signingTime: Date.now()};
  const {bytes, shown, content} = await takeDocument(item, context);
  const plan = await planPades(bytes, request);
  release(bytes);
  const read = async (): Promise<Bytes> => new Uint8Array(await shown.data.arrayBuffer());

  return {
    shown: {...shown, pades: plan},
    content,
    unlock: async (password) => planPades(await read(), request, password),
    async prepare({algorithm, chain}, choices) {
      const [leaf] = chain;
      if (!leaf) throw noCertificate();
      const {name} = identityOf(parseCertificate(leaf));
      const pades = await preparePades(await read(), request, {algorithm, chain, name, paintStamp}, choices);
      return {
        signingInput: pades.signingInput,
        finish: (signature) => new Blob([shown.data, pades.finish(signature)], {type: PDF}),
      };
    },
  };
}
