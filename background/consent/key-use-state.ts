/**
 * The life of a request that needs a key:
 *
 *     searching ⇄ host-missing, host-outdated
 *         ⇅
 *     choosing ── approved ──▶ working ── done
 *         ▲────── failed ────────┘
 *
 * A batch reports its progress while working. That outlasts a failure, and only the same key may then go on.
 */
import {CardsignError, type Reason} from '../../core/errors.ts';
import type {KeyDescription} from '../../core/keys/description.ts';
import type {PinStatus, ProviderProblem} from '../../core/messages/host.ts';
import type {KeyOffer, KeyUseState} from '../../core/messages/window.ts';

type RestingPhase = Exclude<KeyUseState['phase'], 'working'>;

export interface Machine extends KeyUseState {
  /** The phase to return to when an attempt fails. */
  resting: RestingPhase;
  attempts: number;
  /** The key that has signed a part of the batch. */
  signer?: KeyDescription;
}

export type KeyUseEvent =
  | {type: 'tokens'; phase: RestingPhase; offers: KeyOffer[]; problems: ProviderProblem[]}
  | {type: 'approved'}
  | {type: 'progress'; signed: number; signer: KeyDescription}
  | {type: 'failed'; tokenId?: string; reason: Reason; pin?: PinStatus};

export const START: Machine = {phase: 'searching', resting: 'searching', offers: [], problems: [], attempts: 0};

export function advance(machine: Machine, event: KeyUseEvent): Machine {
  switch (event.type) {
    case 'tokens': {
      const {problems} = event;
      const offers = keepTo(machine.signer, event.offers);
      const phase = machine.phase === 'working' ? 'working' : event.phase;
      const failure = isMendedBy(machine, offers) ? undefined : machine.failure;
      return {...machine, phase, resting: event.phase, offers, problems, failure};
    }
    case 'approved':
      return {...machine, phase: 'working', failure: undefined};
    case 'progress': {
      const {signed, signer} = event;
      return {...machine, signed, signer, offers: keepTo(signer, machine.offers)};
    }
    case 'failed': {
      const {tokenId, reason, pin} = event;
      const attempts = machine.attempts + 1;
      const offers = machine.offers.map((offer) =>
        pin && offer.token.id === tokenId ? {...offer, token: {...offer.token, pin}} : offer,
      );
      return {...machine, phase: machine.resting, offers, attempts, failure: {attempt: attempts, reason, pin}};
    }
  }
}

/** All results of a batch are by one key, under one certificate. */
export function mayContinue(signer: KeyDescription | undefined, {id, certificate}: KeyDescription): boolean {
  return !signer || (signer.id === id && signer.certificate?.sha256Fingerprint === certificate?.sha256Fingerprint);
}

function keepTo(signer: KeyDescription | undefined, offers: KeyOffer[]): KeyOffer[] {
  return offers.map((offer) =>
    offer.unsuitable || mayContinue(signer, offer.key) ? offer : {...offer, unsuitable: 'batch-begun'},
  );
}

/** A message about a missing or locked card has done its work once a card is put in. */
function isMendedBy({failure, offers: before}: Machine, after: KeyOffer[]): boolean {
  const hasNewToken = after.some(({token}) => !before.some((offer) => offer.token.id === token.id));
  return hasNewToken && (failure?.reason === 'card-removed' || failure?.reason === 'pin-locked');
}

/** What the page may be told of a failed attempt. Wrong PINs are left out (trust rule 5), as are all names (rule 6). */
const TOLD_TO_PAGE: Partial<Record<Reason, string>> = {
  'host-missing': 'The Cardsign host is not installed on this computer.',
  'host-outdated': 'The Cardsign host on this computer is too old for this extension.',
  'host-failed': 'The Cardsign host failed.',
  'module-failed': "The card's software failed.",
  'card-failed': 'The card failed.',
  'card-removed': 'The card was removed.',
  'card-changed': 'The card was exchanged for another.',
  'card-reset': 'Another program reset the card.',
  'pin-locked': 'The card is locked.',
  'pin-expired': "The card's PIN has expired.",
  'signature-invalid': "The card's signature does not match its certificate.",
  'no-usable-key': 'The person had no key that suits the request.',
  internal: 'Cardsign failed.',
};

function obstacleOf({phase, offers, failure, signer}: Machine): Reason | undefined {
  if (phase === 'host-missing' || phase === 'host-outdated') return phase;
  if (failure && TOLD_TO_PAGE[failure.reason]) return failure.reason;
  if (phase !== 'choosing') return undefined;
  const suitable = offers.filter((offer) => !offer.unsuitable);
  if (suitable.length === 0) return signer ? 'card-removed' : 'no-usable-key';
  return suitable.every(({token}) => token.pin.tries === 'locked') ? 'pin-locked' : undefined;
}

/** The error for a window that the person dismissed: what stood in their way, if anything did. */
export function explainDismissal(machine: Machine, dismissal: CardsignError): CardsignError {
  const obstacle = dismissal.reason === 'site-blocked' ? undefined : obstacleOf(machine);
  const message = obstacle && TOLD_TO_PAGE[obstacle];
  return obstacle && message ? new CardsignError(obstacle, message) : dismissal;
}
