import {toFailure, type Reason} from '../../../core/errors.ts';
import type {Criteria} from '../../../core/keys/criteria.ts';
import type {Inventory} from '../../../core/messages/host.ts';
import type {Allowance, GrantDuration} from '../../../core/messages/window.ts';
import {Conversation} from '../../consent/conversation.ts';
import type {Dialog} from '../../consent/dialog.ts';
import type {RequestContext} from '../../page/request.ts';
import {deriveSecrets} from '../provisioned/derive.ts';
import {cardChoices, type CardChoice} from './card-choices.ts';
import type {GrantedKey} from './grant.ts';
import {secretChoices, toGrantedSecret, type SecretChoice} from './secret-choices.ts';
import {addGrants, listGrants} from './store.ts';

type Choice = CardChoice | SecretChoice;

/** Trust rule 6: to the page these are all one, and the same as having no card or no host. */
const REFUSALS: readonly Reason[] = ['declined', 'window-closed', 'site-blocked', 'throttled'];

/** A key granted for the visit is a temporary one, so a query that names `temporary` leaves one duration. */
function durationsFor({temporary}: Criteria, isPrivate: boolean): GrantDuration[] {
  return [
    ...(temporary === false ? [] : (['visit'] as const)),
    ...(temporary === true || isPrivate ? [] : (['until-revoked'] as const)),
  ];
}

/** Opens the chooser and stores the grants. Resolves to the ids of the keys picked. */
export async function chooseKeys(criteria: Criteria, context: RequestContext): Promise<string[]> {
  const {site, isPrivate} = context.caller;
  const durations = durationsFor(criteria, isPrivate);
  if (durations.length === 0) return [];
  try {
    return await context.dialogs.ask(context, {kind: 'choose', site, durations}, (dialog) =>
      converse(criteria, context, dialog),
    );
  } catch (error) {
    if (REFUSALS.includes(toFailure(error).reason)) return [];
    throw error;
  }
}

/** A row that may hold nothing comes after every key that is known to suit. */
async function listChoices(inventory: Inventory, criteria: Criteria, {caller}: RequestContext): Promise<Choice[]> {
  const standing = ({offer}: Choice): number => (offer.unsuitable ? 2 : offer.unlisted ? 1 : 0);
  const secrets = secretChoices(inventory, criteria, await listGrants(caller));
  return [...(await cardChoices(inventory, criteria)), ...secrets].sort((a, b) => standing(a) - standing(b));
}

function converse(criteria: Criteria, context: RequestContext, dialog: Dialog): Promise<string[]> {
  const conversation = new Conversation<Choice, string[]>(dialog);
  dialog.onAllowance = conversation.listener(async ({offers, duration, pin, confirmedLastTry}: Allowance, choices) => {
    const picked = choices.filter(({offer}) => !offer.unsuitable && offers.includes(offer.id));
    if (picked.length < offers.length) {
      conversation.refuse('card-changed');
      return;
    }
    const keys: GrantedKey[] = picked.flatMap((choice) => ('key' in choice ? choice.key : []));
    const secrets = picked.flatMap((choice) => ('secret' in choice ? choice.secret : []));

    await conversation.attempt(secrets[0]?.token.id, async () => {
      if (secrets.length > 0) {
        const derived = await deriveSecrets(context, criteria, secrets, {pin, confirmedLastTry}, dialog.signal);
        keys.push(...derived.map(toGrantedSecret));
      }
      dialog.signal.throwIfAborted();
      await addGrants(context.caller, keys, duration);
      return keys.map(({id}) => id);
    });
  });
  return conversation.hold(context.host, {list: (inventory) => listChoices(inventory, criteria, context)});
}
