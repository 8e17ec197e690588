/** The PIN of a software token that does not exist yet, which is chosen by typing it twice. */
import type {RefObject, TargetedKeyboardEvent, VNode} from 'preact';
import {useLayoutEffect, useRef, useState} from 'preact/hooks';
import {Notice} from '../design/notice.tsx';
import {t} from '../i18n/messages.ts';
import {checkPinLength} from '../keys/pin-rules.ts';
import type {KeyUse} from '../keys/use-key-use.ts';
import {failureWords} from '../keys/wording.ts';

const NOTICE_ID = 'new-pin-notice';

export interface NewPin {
  repeatInput: RefObject<HTMLInputElement | null>;
  complaint?: {words: string; count: number};
  /** Approves only if both fields agree. */
  approve: () => void;
}

export function useNewPin(use: KeyUse): NewPin {
  const repeatInput = useRef<HTMLInputElement>(null);
  const [complaint, setComplaint] = useState<NewPin['complaint']>();

  function faultOf(pin: string, repeated: string): string | undefined {
    const status = use.pinStatus;
    if (status && checkPinLength(pin, status)) return t('enrolPinLength', status.minLength, status.maxLength);
    return pin === repeated ? undefined : t('enrolPinsDiffer');
  }

  function approve(): void {
    const [first, second] = [use.pinInput.current, repeatInput.current];
    if (!use.canApprove || !first || !second) return;
    const words = faultOf(first.value, second.value);
    setComplaint(words ? {words, count: (complaint?.count ?? 0) + 1} : undefined);
    if (!words) use.approve();
    first.value = second.value = '';
    first.focus();
  }

  return {repeatInput, complaint, approve};
}

export function NewPinPanel({use, newPin}: {use: KeyUse; newPin: NewPin}): VNode {
  const {pinInput, selected, failure} = use;
  const {repeatInput, complaint} = newPin;
  const problem = complaint?.words ?? (failure && failureWords(failure.reason));
  useLayoutEffect(() => {
    if (document.activeElement === document.body) pinInput.current?.focus();
  }, []);

  function field(label: string, input: RefObject<HTMLInputElement | null>, onEnter: () => void): VNode {
    // Password managers leave a one-time code alone; they ignore autocomplete="off".
    return (
      <label class="pin-field enrol-new-pin">
        <span class="heading">{label}</span>
        <input
          class="field"
          type="password"
          autocomplete="one-time-code"
          ref={input}
          aria-describedby={NOTICE_ID}
          aria-invalid={complaint !== undefined}
          onInput={() => selected && use.select(selected)}
          onKeyDown={(event: TargetedKeyboardEvent<HTMLInputElement>) => {
            if (event.key === 'Enter' && !event.repeat && !event.isComposing) onEnter();
          }}
        />
      </label>
    );
  }

  return (
    <>
      <Notice key={`${failure?.attempt}/${complaint?.count}`} id={NOTICE_ID} tone={problem ? 'error' : 'info'}>
        {problem ?? t('enrolChoosePin', use.pinStatus?.minLength ?? 0)}
      </Notice>
      {field(t('pinLabel'), pinInput, () => repeatInput.current?.focus())}
      {field(t('enrolRepeatPin'), repeatInput, newPin.approve)}
    </>
  );
}
