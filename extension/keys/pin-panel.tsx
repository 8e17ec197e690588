import type {VNode} from 'preact';
import {useLayoutEffect} from 'preact/hooks';
import type {KeyOffer} from '../../core/messages/window.ts';
import {Icon} from '../design/icon.tsx';
import {Notice} from '../design/notice.tsx';
import {t} from '../i18n/messages.ts';
import type {KeyUse} from './use-key-use.ts';
import {failureWords, triesWords} from './wording.ts';
import './pin-panel.css';

const NOTICE_ID = 'pin-notice';

function PinNotice({use}: {use: KeyUse}): VNode | null {
  const {complaint, failure, pinStatus, selected} = use;
  const problem = complaint ? t(...complaint.words) : failure && failureWords(failure.reason, use.state.signed);
  const tries =
    selected && pinStatus && triesWords(pinStatus, selected.token.kind, failure?.reason === 'pin-incorrect');
  const words = [problem, tries].filter(Boolean).join(' ');
  if (!words || use.busy) return null;
  // A new element for each attempt, so that a repeated failure is announced again.
  return (
    <Notice
      key={`${failure?.attempt}/${complaint?.count}`}
      id={NOTICE_ID}
      tone={problem || pinStatus?.tries === 'locked' ? 'error' : 'warning'}
    >
      {words}
    </Notice>
  );
}

function PinField({use, offer}: {use: KeyUse; offer: KeyOffer}): VNode {
  useLayoutEffect(() => {
    if (document.activeElement === document.body) use.pinInput.current?.focus();
  }, []);

  // Password managers leave a one-time code alone; they ignore autocomplete="off".
  return (
    <div class="pin-field">
      <label class="heading" for="pin">
        {t('pinLabel')}
      </label>
      <input
        id="pin"
        class="field"
        type="password"
        autocomplete="one-time-code"
        ref={use.pinInput}
        readOnly={use.busy}
        aria-describedby={NOTICE_ID}
        aria-invalid={use.complaint !== undefined || use.failure?.reason === 'pin-incorrect'}
        // Typing settles the choice: a card inserted now does not take it over.
        onInput={() => use.select(offer)}
        onKeyDown={(event) => {
          if (event.key === 'Enter' && !event.repeat && !event.isComposing) use.approve();
        }}
      />
      <span class="muted">{t('pinPrivate')}</span>
    </div>
  );
}

function workingWords({token}: KeyOffer): string {
  if (token.pin.keypad) return t('keypadNow');
  return t(token.kind === 'card' ? 'workingCard' : 'workingSoftware');
}

export function PinPanel({use}: {use: KeyUse}): VNode {
  const {selected, pinStatus, busy} = use;
  const unlockable = selected && pinStatus && pinStatus.tries !== 'locked';
  return (
    <>
      <PinNotice use={use} />
      {selected && busy && (
        <p class="pin-working" role="status">
          <Icon name="spinner" />
          {workingWords(selected)}
        </p>
      )}
      {unlockable && !pinStatus.keypad && <PinField use={use} offer={selected} />}
      {unlockable && pinStatus.keypad && !busy && <Notice tone="info">{t('keypadBefore')}</Notice>}
      {pinStatus?.tries === 'final' && !busy && (
        <label class="pin-confirm">
          <input
            type="checkbox"
            checked={use.confirmedLastTry}
            onChange={(event) => use.confirmLastTry(event.currentTarget.checked)}
          />
          {t('triesFinalConfirm')}
        </label>
      )}
    </>
  );
}
