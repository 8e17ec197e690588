/** The tokens that new keys could be made on. */
import {shortName} from '../../core/certificates/identity.ts';
import type {KeySpec} from '../../core/enrolment/key-spec.ts';
import type {Unsuitability} from '../../core/keys/description.ts';
import {canGenerate} from '../../core/keys/enrolled.ts';
import {LIMITS} from '../../core/limits.ts';
import type {Inventory, KeyTerms, NewKey, Token} from '../../core/messages/host.ts';
import type {KeyOffer} from '../../core/messages/window.ts';
import {offerOfToken} from '../consent/token-offer.ts';
import {isEscrowed, type Plan} from './plan.ts';

export interface Place {
  offer: KeyOffer;
  token: Token;
  /** In the order of the plan's specs. */
  keys: NewKey[];
}

export function usageOf({keyUsage}: KeySpec): KeyTerms['usage'] {
  const signing = keyUsage.filter((bit) => bit === 'digitalSignature' || bit === 'nonRepudiation');
  if (signing.length === 0) return 'encrypt';
  return signing.length === keyUsage.length ? 'sign' : 'both';
}

/** A key that signs never leaves a card. One that only decrypts may, since its loss would take the person's mail with it. */
function toNewKey(plan: Plan, spec: KeySpec, {kind, writable}: Token): NewKey {
  const usage = usageOf(spec);
  const mayLeave = writable?.exports === true && (kind === 'software' || usage === 'encrypt');
  const label = shortName(plan.subject.name).slice(0, LIMITS.nameLength).toWellFormed();
  return {...spec.key, label, usage, exportable: mayLeave || isEscrowed(plan, spec)};
}

function objectionTo(token: Token, keys: NewKey[]): Unsuitability | undefined {
  if (!token.writable) return 'read-only-token';
  if (keys.some(({exportable}) => exportable) && !token.writable.exports) return 'cannot-escrow';
  return keys.every((key) => canGenerate(token, key)) ? undefined : 'cannot-generate';
}

function toPlace(plan: Plan, token: Token, isBlank: boolean): Place {
  const keys = plan.specs.map((spec) => toNewKey(plan, spec, token));
  const offer: KeyOffer = {
    ...offerOfToken(token),
    // The software token changes its id as it is created, and must stay the person's choice.
    id: token.kind === 'software' ? token.kind : token.id,
    unsuitable: objectionTo(token, keys),
    enrolment: isBlank ? 'new-token' : 'new-key',
  };
  return {offer, token, keys};
}

function standing({offer: {unsuitable, token}}: Place): number {
  if (unsuitable) return 3;
  if (token.pin.tries === 'locked') return 2;
  return token.kind === 'card' ? 0 : 1;
}

/** Best first: a card keeps a key more safely than a file does. */
export function listPlaces(plan: Plan, {tokens, blankToken}: Inventory): Place[] {
  return [...tokens, ...(blankToken ? [blankToken] : [])]
    .map((token) => toPlace(plan, token, token === blankToken))
    .sort((a, b) => standing(a) - standing(b));
}
