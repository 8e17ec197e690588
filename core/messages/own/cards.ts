import type {HostParams, ProviderProblem} from '../host.ts';
import type {KeyOffer} from '../window.ts';
import type {OwnMethod} from './channel.ts';

/** A token, with its keys as a request for any signature would rank them. */
export type Card = KeyOffer['token'] & {offers: KeyOffer[]};

export interface CardsState {
  host: 'starting' | 'ready' | 'missing' | 'outdated';
  cards: Card[];
  problems: ProviderProblem[];
  /** False while more cards may yet be found. */
  complete: boolean;
}

export type WatchCards = OwnMethod<'watchCards', null, null, CardsState>;

export type ChangePin = OwnMethod<'changePin', HostParams<'changePin'>, null, never>;

/** Signs `text` through the consent window. The signature is checked and dropped; only the signer's name returns. */
export type TestSignature = OwnMethod<'testSignature', {text: string}, {holder: string}, never>;
