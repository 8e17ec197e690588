import {useState} from 'preact/hooks';
import type {KeyOffer} from '../../core/messages/window.ts';

export interface Choice {
  picked: KeyOffer[];
  /** The picked key, while it is Cardsign's choice and not yet the person's. */
  preselectedId?: string;
  toggle: (offer: KeyOffer) => void;
}

export function isSecret({key}: KeyOffer): boolean {
  return key.purpose === 'secret';
}

/** The best match is picked until the person picks for themselves. */
export function useChoice(offers: KeyOffer[]): Choice {
  const [pickedIds, setPickedIds] = useState<string[]>();
  const suitable = offers.filter((offer) => !offer.unsuitable);
  const picked = pickedIds ? suitable.filter(({id}) => pickedIds.includes(id)) : suitable.slice(0, 1);

  function toggle(offer: KeyOffer): void {
    // One PIN unlocks one token.
    const clashes = (other: KeyOffer): boolean =>
      isSecret(offer) && isSecret(other) && other.token.id !== offer.token.id;
    const kept = picked.filter((other) => other !== offer && !clashes(other));
    setPickedIds([...kept, ...(picked.includes(offer) ? [] : [offer])].map(({id}) => id));
  }

  return {picked, preselectedId: pickedIds ? undefined : picked[0]?.id, toggle};
}
