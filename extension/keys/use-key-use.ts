import type {RefObject} from 'preact';
import {useLayoutEffect, useRef, useState} from 'preact/hooks';
import type {PinStatus} from '../../core/messages/host.ts';
import type {Approval, AttemptFailure, KeyOffer, KeyUseState} from '../../core/messages/window.ts';
import {isAboutPin} from '../../core/pin-error.ts';
import {checkPinLength, currentPinStatus, type LengthComplaint} from './pin-rules.ts';

/** The person's progress from choosing a key to approving its use. */
export interface KeyUse {
  state: KeyUseState;
  selected?: KeyOffer;
  pinStatus?: PinStatus;
  failure?: AttemptFailure;
  complaint?: {words: LengthComplaint; count: number};
  confirmedLastTry: boolean;
  busy: boolean;
  canApprove: boolean;
  /** The PIN is only ever held by this field. */
  pinInput: RefObject<HTMLInputElement | null>;
  select: (offer: KeyOffer) => void;
  confirmLastTry: (confirmed: boolean) => void;
  approve: () => void;
}

export function useKeyUse(state: KeyUseState, armed: boolean, send: (approval: Approval) => void): KeyUse {
  const pinInput = useRef<HTMLInputElement>(null);
  const [chosenId, setChosenId] = useState<string>();
  const [confirmedLastTry, confirmLastTry] = useState(false);
  const [complaint, setComplaint] = useState<KeyUse['complaint']>();
  const [triedToken, setTriedToken] = useState<string>();
  // Covers the moment between an approval and the background's answer to it.
  const [approvedIn, setApprovedIn] = useState<KeyUseState>();

  const suitable = state.offers.filter((offer) => !offer.unsuitable);
  const selected = suitable.find((offer) => offer.id === chosenId) ?? suitable[0];
  const tokenId = selected?.token.id;
  const busy = state.phase === 'working' || approvedIn === state;
  const ownFailure = tokenId !== undefined && tokenId === triedToken ? state.failure : undefined;
  // A failure of the PIN says nothing about any token but the one that was tried.
  const failure = state.failure && isAboutPin(state.failure.reason) ? ownFailure : state.failure;
  const pinStatus = selected && currentPinStatus(selected.token.pin, ownFailure);
  const mayTry = pinStatus?.tries === 'final' ? confirmedLastTry : pinStatus?.tries !== 'locked';
  const canApprove = armed && selected !== undefined && state.phase === 'choosing' && !busy && mayTry;

  function clearEntry(): void {
    if (pinInput.current) pinInput.current.value = '';
    confirmLastTry(false);
    setComplaint(undefined);
  }

  function select(offer: KeyOffer): void {
    setChosenId(offer.id);
    setComplaint(undefined);
  }

  function approve(): void {
    if (!canApprove || !pinStatus) return;
    const pin = pinStatus.keypad ? null : (pinInput.current?.value ?? '');
    const words = pin === null ? undefined : checkPinLength(pin, pinStatus);
    clearEntry();
    pinInput.current?.focus();
    if (words) {
      setComplaint({words, count: (complaint?.count ?? 0) + 1});
      return;
    }
    setChosenId(selected.id);
    setTriedToken(tokenId);
    setApprovedIn(state);
    send({type: 'approve', offer: selected.id, pin, confirmedLastTry});
  }

  // A PIN typed for one token must never cost another a try.
  useLayoutEffect(clearEntry, [tokenId]);

  // A card that comes back may have been unlocked meanwhile.
  useLayoutEffect(() => {
    if (!state.offers.some((offer) => offer.token.id === triedToken)) setTriedToken(undefined);
  }, [state]);

  return {
    state,
    selected,
    pinStatus,
    failure: busy ? undefined : failure,
    complaint,
    confirmedLastTry,
    busy,
    canApprove,
    pinInput,
    select,
    confirmLastTry,
    approve,
  };
}
