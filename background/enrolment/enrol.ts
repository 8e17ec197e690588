import {spellAttribute} from '../../core/certificates/attribute-types.ts';
import {describeCertificate} from '../../core/certificates/describe.ts';
import {nameKeyType, type KeySpec} from '../../core/enrolment/key-spec.ts';
import type {ShownEnrolment} from '../../core/messages/enrolment.ts';
import {useOffer, type Option} from '../consent/offer-use.ts';
import {scopeOf} from '../page/caller.ts';
import type {RequestContext} from '../page/request.ts';
import {NewKeys} from './new-keys.ts';
import {checkRoomFor} from './pending.ts';
import {listPlaces} from './places.ts';
import {isEscrowed, type Plan} from './plan.ts';
import {listRenewals} from './renewal.ts';

async function show(plan: Plan): Promise<ShownEnrolment> {
  return {
    unverifiedSubject: plan.subject.name
      .flatMap((rdn) => rdn.map(({oid, value}) => ({type: spellAttribute(oid), value})))
      .reverse(),
    keys: plan.specs.map((spec) => ({
      keyType: nameKeyType(spec.key),
      keyUsage: spec.keyUsage,
      isEscrowed: isEscrowed(plan, spec),
    })),
    unverifiedAuthority: plan.authority && (await describeCertificate(plan.authority)),
    isRenewal: plan.keyId !== undefined,
  };
}

/** Asks the person, and resolves to one request for each key, once the keys are on record as pending. */
export async function enrol<Spec extends KeySpec, Part>(
  context: RequestContext,
  plan: Plan<Spec, Part>,
): Promise<Part[]> {
  const {caller} = context;
  await checkRoomFor(scopeOf(caller), plan.specs.length);
  const newKeys = new NewKeys(context, plan);
  return useOffer(context, {kind: 'enrol', site: caller.site, enrolment: await show(plan)}, async (inventory) => {
    // The software token answers first, and would be preselected while a card is still being read.
    if (!inventory.complete) return [];
    const places = plan.keyId === undefined ? listPlaces(plan, inventory) : [];
    const fresh = places.map((place): Option<Part[]> => ({
      offer: place.offer,
      perform: (access, signal) => newKeys.request(place, access, signal),
    }));
    return [...fresh, ...(await listRenewals(context, plan, inventory))];
  });
}
