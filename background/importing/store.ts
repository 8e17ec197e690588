/** The window that stores certificates beside their keys, and then hands the person their backup. */
import {fromBase64, toBase64} from '../../core/encoding/base64.ts';
import {displaces, nicknameOf} from '../../core/enrolment/pairing.ts';
import {toFailure} from '../../core/errors.ts';
import {readCertificates} from '../../core/keys/candidates.ts';
import type {Token, TokenAccess} from '../../core/messages/host.ts';
import type {Dialog} from '../consent/dialog.ts';
import {offerIn, type Option} from '../consent/offer-use.ts';
import {offerOfToken} from '../consent/token-offer.ts';
import {forgetPendingKeys} from '../enrolment/pending.ts';
import {scopeOf} from '../page/caller.ts';
import type {RequestContext} from '../page/request.ts';
import {keyOn} from './holder.ts';
import {noteImported} from './imported.ts';
import {authoritiesOf, showDelivery, type Delivery} from './shown.ts';

export async function storeWithConsent(context: RequestContext, delivery: Delivery): Promise<void> {
  const prompt = {kind: 'import', site: context.caller.site, ...(await showDelivery(delivery))} as const;
  await context.dialogs.ask(context, prompt, (dialog) => converse(context, dialog, delivery));
}

async function converse(context: RequestContext, dialog: Dialog, delivery: Delivery): Promise<void> {
  const progress = {isStored: false};

  function optionFor(token: Token, configured: string[]): Option<Blob | undefined>[] {
    const keys = delivery.issued.map(({request}) => keyOn(token, request));
    if (keys.includes(undefined)) return [];
    const exportable = [...new Set(keys.flatMap((key) => (key?.enrolment?.exportable ? key.publicKey : [])))];
    const backupKeys = delivery.forceBackup ? exportable.length : 0;
    return [
      {
        offer: {...offerOfToken(token), backupKeys, unsuitable: token.writable ? undefined : 'read-only-token'},
        async perform(access, signal, [choice]): Promise<Blob | undefined> {
          await store(context, delivery, {access, signal, known: [...token.caCertificates, ...configured]});
          progress.isStored = true;
          if (!choice?.password || backupKeys === 0) return undefined;
          // The PIN has just been right, but some middleware goes on reporting a final try.
          const params = {...access, confirmedLastTry: true, publicKeys: exportable, password: choice.password};
          return new Blob([fromBase64((await context.host.call('backUpKeys', params, {signal})).pkcs12)]);
        },
      },
    ];
  }

  try {
    const backup = await offerIn(context, dialog, ({tokens, caCertificates}) =>
      Promise.resolve(tokens.flatMap((token) => optionFor(token, caCertificates))),
    );
    if (backup) await handOver(dialog, backup);
  } catch (error) {
    // Giving up on the backup does not take the certificates back.
    if (progress.isStored) return;
    // The old API has no word for a card that is away or read-only, and the person did cancel.
    throw toFailure(error).reason === 'no-usable-key' ? (dialog.dismissal ?? error) : error;
  }
}

async function store(
  {host, caller}: RequestContext,
  delivery: Delivery,
  {access, signal, known}: {access: TokenAccess; signal: AbortSignal; known: string[]},
): Promise<void> {
  const {issued, nickname} = delivery;
  const certificates = issued.map(({certificate}) => ({
    certificate: toBase64(certificate.der),
    nickname: nicknameOf(certificate, nickname),
  }));
  const knownCas = await readCertificates(known);
  const caCertificates = authoritiesOf(delivery)
    .filter((offered) => !knownCas.some((each) => displaces(offered, each)))
    .map(({der}) => toBase64(der));
  await host.call('storeCertificates', {...access, certificates, caCertificates}, {signal});
  await noteImported(
    caller,
    issued.map(({certificate}) => certificate),
  );
  await forgetPendingKeys(
    scopeOf(caller),
    issued.map(({request}) => request.id),
  );
}

/** The file goes to the window alone, which stays until the person is done with it. */
function handOver(dialog: Dialog, backup: Blob): Promise<void> {
  dialog.show({phase: 'working', offers: [], problems: [], backup});
  return new Promise((resolve) => {
    if (dialog.signal.aborted) resolve();
    dialog.signal.addEventListener('abort', () => resolve());
  });
}
