import type {VNode} from 'preact';
import {useId} from 'preact/hooks';
import type {Card} from '../../../core/messages/own/cards.ts';
import {Notice} from '../../design/notice.tsx';
import {t} from '../../i18n/messages.ts';
import {triesWords} from '../../keys/wording.ts';
import {FIELDS} from './entry.ts';
import {usePinChange, type PinChange} from './use-pin-change.ts';
import {failureWords} from './wording.ts';
import './pin-form.css';

function PinNotice({id, card, change}: {id: string; card: Card; change: PinChange}): VNode | null {
  const {complaint, failure, status, busy, attempt} = change;
  if (busy) {
    const working = card.kind === 'card' ? 'workingCard' : 'workingSoftware';
    return <Notice tone="info">{t(status.keypad ? 'changeKeypadNow' : working)}</Notice>;
  }
  const problem = complaint ? t(...complaint.words) : failure && failureWords(failure.reason);
  const words = [problem, triesWords(status, card.kind, failure?.reason === 'pin-incorrect')].filter(Boolean);
  if (words.length === 0) return null;
  return (
    <Notice key={attempt} id={id} tone={problem ? 'error' : 'warning'}>
      {words.join(' ')}
    </Notice>
  );
}

export function PinForm({card, onEnd}: {card: Card; onEnd: (how: 'changed' | 'canceled') => void}): VNode {
  const noticeId = useId();
  const change = usePinChange(card, () => onEnd('changed'));
  const {status, busy} = change;
  const isOpen = status.tries !== 'locked';

  // Password managers leave a one-time code alone; they ignore autocomplete="off".
  const fields = FIELDS.map((field) => (
    <label key={field} class="pin-form-field">
      {t(field)}
      <input
        class="field"
        type="password"
        name={field}
        autocomplete="one-time-code"
        readOnly={busy}
        aria-describedby={noticeId}
        aria-invalid={change.complaint?.field === field}
      />
    </label>
  ));

  return (
    <form
      class="stack pin-form"
      ref={change.form}
      onSubmit={(event) => {
        event.preventDefault();
        void change.submit();
      }}
    >
      {isOpen && (status.keypad ? <p>{t('changeKeypadBefore')}</p> : fields)}
      <PinNotice id={noticeId} card={card} change={change} />
      {status.tries === 'final' && !busy && (
        <label class="row">
          <input
            type="checkbox"
            checked={change.confirmedLastTry}
            onChange={(event) => change.confirmLastTry(event.currentTarget.checked)}
          />
          {t('triesFinalConfirm')}
        </label>
      )}
      <div class="row">
        <button type="submit" class="button primary" disabled={!change.canSubmit}>
          {t('changePin')}
        </button>
        <button type="button" class="button" disabled={busy} onClick={() => onEnd('canceled')}>
          {t('cancel')}
        </button>
      </div>
    </form>
  );
}
