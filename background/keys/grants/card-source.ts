import type {RequestContext} from '../../page/request.ts';
import {performWithCard} from '../cards/subtle.ts';
import type {HeldKey, KeySource} from '../source.ts';
import {candidatesOfGrant} from './card-grant.ts';
import {describeCardKey} from './card-info.ts';
import type {Grant} from './grant.ts';
import {listGrants, revokeGrant} from './store.ts';
import {whileGranted} from './while-granted.ts';

async function toHeldKeys(grant: Grant, {caller, policy}: RequestContext): Promise<HeldKey[]> {
  const [best, ...others] = grant.kind === 'card' ? await candidatesOfGrant(grant, policy) : [];
  if (!best) return [];
  const {id} = grant;
  return [
    {
      ...describeCardKey([best, ...others], grant.duration === 'visit'),
      material: {
        perform: (operation, context) => whileGranted(context, id, (use) => performWithCard(id, operation, use)),
      },
      remove: () => revokeGrant(caller, id),
    },
  ];
}

/** The card keys that the person has granted to the caller, whether or not their cards are present. */
export const cardKeys: KeySource = {
  async list(context): Promise<HeldKey[]> {
    const grants = await listGrants(context.caller);
    return (await Promise.all(grants.map((grant) => toHeldKeys(grant, context)))).flat();
  },
};
