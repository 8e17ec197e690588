import type {RefObject} from 'preact';
import {useLayoutEffect, useRef, useState} from 'preact/hooks';
import type {PinStatus} from '../../../core/messages/host.ts';
import type {Card, ChangePin} from '../../../core/messages/own/cards.ts';
import type {AttemptFailure} from '../../../core/messages/window.ts';
import {currentPinStatus} from '../../keys/pin-rules.ts';
import {call} from '../../own/call.ts';
import {checkEntry, type Complaint, type Field} from './entry.ts';

export interface PinChange {
  /** The PINs are only ever held by this form's fields. */
  form: RefObject<HTMLFormElement | null>;
  status: PinStatus;
  /** Counts up, so that the same problem twice is announced twice. */
  attempt: number;
  complaint?: Complaint;
  failure?: AttemptFailure;
  busy: boolean;
  canSubmit: boolean;
  confirmedLastTry: boolean;
  confirmLastTry: (confirmed: boolean) => void;
  submit: () => Promise<void>;
}

export function usePinChange(card: Card, onChanged: () => void): PinChange {
  const form = useRef<HTMLFormElement>(null);
  const isSending = useRef(false);
  const [attempt, setAttempt] = useState(0);
  const [complaint, setComplaint] = useState<Complaint>();
  const [failure, setFailure] = useState<AttemptFailure>();
  const [busy, setBusy] = useState(false);
  const [confirmedLastTry, confirmLastTry] = useState(false);
  const status = currentPinStatus(card.pin, failure);
  const canSubmit = !busy && (status.tries === 'final' ? confirmedLastTry : status.tries !== 'locked');

  const input = (field: Field): HTMLInputElement | null | undefined => form.current?.querySelector(`[name=${field}]`);
  const read = (field: Field): string => input(field)?.value ?? '';

  async function submit(): Promise<void> {
    // The state lags by a render, in which a second Enter could cost a second try.
    if (!canSubmit || isSending.current) return;
    const entry = {pinCurrent: read('pinCurrent'), pinNew: read('pinNew'), pinRepeat: read('pinRepeat')};
    const found = status.keypad ? undefined : checkEntry(entry, status);
    setAttempt(attempt + 1);
    setComplaint(found);
    if (found) return;

    isSending.current = true;
    setBusy(true);
    confirmLastTry(false);
    form.current?.reset();
    const pins = status.keypad ? {pin: null, newPin: null} : {pin: entry.pinCurrent, newPin: entry.pinNew};
    const outcome = await call<ChangePin>('changePin', {token: card.id, ...pins, confirmedLastTry});
    isSending.current = false;
    setBusy(false);
    if (outcome.type === 'result') onChanged();
    else setFailure({attempt, ...outcome.error});
  }

  useLayoutEffect(() => {
    const field = input(complaint?.field ?? 'pinCurrent');
    (field ?? form.current?.querySelector('button'))?.focus();
    field?.select();
  }, [attempt]);

  return {form, status, attempt, complaint, failure, busy, canSubmit, confirmedLastTry, confirmLastTry, submit};
}
