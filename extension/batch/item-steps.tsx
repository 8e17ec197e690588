import type {VNode} from 'preact';
import {useLayoutEffect, useRef} from 'preact/hooks';
import {t} from '../i18n/messages.ts';

interface ItemStepsProps {
  index: number;
  total: number;
  onOpen: (index: number) => void;
  onClose: () => void;
}

/** Above an open item: the ways back to the list and on to its neighbours. */
export function ItemSteps({index, total, onOpen, onClose}: ItemStepsProps): VNode {
  const back = useRef<HTMLButtonElement>(null);
  // The row that had the focus has gone.
  useLayoutEffect(() => back.current?.focus(), []);

  // Not `disabled`, which would drop the focus at either end.
  function step(label: string, to: number): VNode {
    const exists = to >= 0 && to < total;
    return (
      <button type="button" class="link-button" aria-disabled={!exists} onClick={() => exists && onOpen(to)}>
        {label}
      </button>
    );
  }

  return (
    <div class="batch-steps">
      <button type="button" class="link-button" ref={back} onClick={onClose}>
        {t('batchBack')}
      </button>
      <p class="heading" role="status">
        {t('batchItemOf', index + 1, total)}
      </p>
      {step(t('batchPrevious'), index - 1)}
      {step(t('batchNext'), index + 1)}
    </div>
  );
}
