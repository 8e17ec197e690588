import type {KeyUseState} from '../../../core/messages/window.ts';

/** There is nothing to choose. Other keys are listed only while the right one is away, to show that the card is wrong. */
export function withRequestedKey(state: KeyUseState): KeyUseState {
  const offers = state.offers.filter(({unsuitable}) => unsuitable !== 'not-requested');
  return offers.length > 0 ? {...state, offers} : state;
}
