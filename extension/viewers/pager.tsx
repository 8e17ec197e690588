import type {VNode} from 'preact';
import {t} from '../i18n/messages.ts';
import './pager.css';

interface PagerProps {
  /** From 0. */
  index: number;
  count: number;
  onChange: (index: number) => void;
}

export function Pager({index, count, onChange}: PagerProps): VNode {
  function goToTyped(input: HTMLInputElement): void {
    const page = Math.min(Math.max(Math.trunc(input.valueAsNumber) || index + 1, 1), count);
    input.value = String(page);
    onChange(page - 1);
  }

  return (
    <nav class="pager" aria-label={t('pagesLabel')}>
      <label>
        {t('pageNumber')}{' '}
        <input
          class="field"
          type="number"
          min={1}
          max={count}
          value={index + 1}
          onChange={(event) => goToTyped(event.currentTarget)}
        />{' '}
        {t('pageCount', count)}
      </label>
      <button type="button" class="link-button" disabled={index === 0} onClick={() => onChange(index - 1)}>
        {t('pagePrevious')}
      </button>
      <button type="button" class="link-button" disabled={index === count - 1} onClick={() => onChange(index + 1)}>
        {t('pageNext')}
      </button>
    </nav>
  );
}
