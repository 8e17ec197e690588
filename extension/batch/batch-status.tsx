import type {VNode} from 'preact';
import {useId} from 'preact/hooks';
import {Notice} from '../design/notice.tsx';
import {t} from '../i18n/messages.ts';

interface BatchStatusProps {
  total: number;
  signed: number;
  busy: boolean;
  /** The first item that waits for its password, or -1. */
  locked: number;
  /** The item that is open. */
  current?: number;
  onOpen: (index: number) => void;
}

/** Above the PIN: what Sign waits for, what it will do, or how far it has come. */
export function BatchStatus({total, signed, busy, locked, current, onOpen}: BatchStatusProps): VNode | null {
  const label = useId();
  if (locked >= 0) {
    const action = locked !== current && (
      <button type="button" class="link-button" onClick={() => onOpen(locked)}>
        {t('batchOpenItem', locked + 1)}
      </button>
    );
    return (
      <Notice tone="warning" action={action}>
        {t('batchUnlockFirst', locked + 1)}
      </Notice>
    );
  }
  if (!busy && signed === 0) {
    return current !== undefined && total > 1 ? <p class="heading">{t('batchSignsAll', total)}</p> : null;
  }
  return (
    <div class="batch-progress">
      <span class="heading" id={label}>
        {t('batchProgress', signed, total)}
      </span>
      <progress max={total} value={signed} aria-labelledby={label} />
      <p class="muted">{t(busy ? 'batchStopHint' : 'batchResumeHint')}</p>
    </div>
  );
}
