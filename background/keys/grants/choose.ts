import {toFailure, type Reason} from '../../../core/errors.ts';
import type {Criteria} from '../../../core/keys/criteria.ts';
import type {Inventory} from '../../../core/messages/host.ts';
import type {Allowance, GrantDuration} from '../../../core/messages/window.ts';
import {PinError} from '../../../core/pin-error.ts';
import type {Dialog} from '../../consent/dialog.ts';
import {followKeys} from '../../consent/follow-keys.ts';
import {advance, START, type KeyUseEvent} from '../../consent/key-use-state.ts';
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

async function converse(criteria: Criteria, context: RequestContext, dialog: Dialog): Promise<string[]> {
  const outcome = Promise.withResolvers<string[]>();
  const watching = new AbortController();
  let machine = START;
  let choices: Choice[] = [];

  function dispatch(event: KeyUseEvent): void {
    machine = advance(machine, event);
    dialog.show(machine);
  }

  async function onAllowance({offers, duration, pin, confirmedLastTry}: Allowance): Promise<void> {
    if (machine.phase === 'working') return;
    const picked = choices.filter(({offer}) => !offer.unsuitable && offers.includes(offer.id));
    if (picked.length < offers.length) {
      dispatch({type: 'failed', reason: 'card-changed'});
      return;
    }
    const keys: GrantedKey[] = picked.flatMap((choice) => ('key' in choice ? choice.key : []));
    const secrets = picked.flatMap((choice) => ('secret' in choice ? choice.secret : []));

    dispatch({type: 'approved'});
    try {
      if (secrets.length > 0) {
        const derived = await deriveSecrets(context, criteria, secrets, {pin, confirmedLastTry}, dialog.signal);
        keys.push(...derived.map(toGrantedSecret));
      }
      dialog.signal.throwIfAborted();
      await addGrants(context.caller, keys, duration);
      outcome.resolve(keys.map(({id}) => id));
    } catch (error) {
      const status = error instanceof PinError ? error.pin : undefined;
      dispatch({type: 'failed', tokenId: secrets[0]?.token.id, reason: toFailure(error).reason, pin: status});
    }
  }

  dialog.onAllowance = (allowance): void => void onAllowance(allowance);
  dialog.signal.addEventListener('abort', () => outcome.reject(dialog.signal.reason));
  dialog.show(machine);
  followKeys(context.host, watching.signal, {
    rank: (inventory) => listChoices(inventory, criteria, context),
    report(rows, event): void {
      choices = rows;
      dispatch(event);
    },
    fail: outcome.reject,
  });
  try {
    return await outcome.promise;
  } finally {
    watching.abort();
  }
}
