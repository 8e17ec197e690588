import {CardsignError} from '../../../core/errors.ts';
import {NewKeySchema} from '../../../core/messages/page/key-schemas.ts';
import type {CreateKey} from '../../../core/messages/page/keys.ts';
import {checkAttributes} from '../../keys/attributes.ts';
import {makeSiteKey} from '../../keys/site/make.ts';
import {addSiteKey} from '../../keys/site/store.ts';
import {forgetKeyState, writeKeyState} from '../../keys/state.ts';
import {heldKeys} from '../../keys/visible.ts';
import {withWebCryptoErrors} from '../../keys/webcrypto.ts';
import {scopeOf} from '../../page/caller.ts';
import {defineRequest, type RequestContext} from '../../page/request.ts';
import {exclusively} from '../../storage/exclusively.ts';

async function checkNameIsFree(name: string, context: RequestContext): Promise<void> {
  if ((await heldKeys(context)).some(({info}) => info.name === name)) {
    throw new CardsignError('name-taken', `This origin already has a key named ${JSON.stringify(name)}.`);
  }
}

export const request = defineRequest<CreateKey>('createKey', NewKeySchema, async (asked, context) => {
  const {caller, signal} = context;
  const {name, attributes} = asked;
  checkAttributes(attributes);
  await checkNameIsFree(name, context);
  const key = await withWebCryptoErrors(() => makeSiteKey(asked, context));

  await exclusively(async () => {
    // Again: another tab may have been quicker, or this one may have closed, and would leave its key behind.
    await checkNameIsFree(name, context);
    signal.throwIfAborted();
    if (attributes.length > 0) await writeKeyState(caller, key, {attributes});
    await addSiteKey(scopeOf(caller), key).catch(async (error: unknown) => {
      await forgetKeyState(scopeOf(caller), key.stateId);
      throw error;
    });
  });
  return key.info;
});
