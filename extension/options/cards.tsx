import type {VNode} from 'preact';
import {useLayoutEffect, useRef, useState} from 'preact/hooks';
import type {Card} from '../../core/messages/own/cards.ts';
import {revealAsText} from '../../core/text/reveal.ts';
import {CardList} from '../cards/card-list.tsx';
import {CardName, Certificates, nameOf} from '../cards/card-words.tsx';
import {Notice} from '../design/notice.tsx';
import {t} from '../i18n/messages.ts';
import {PinForm} from './pin/pin-form.tsx';

/** Lives as long as its card is present, so a PIN typed for one card is gone before another comes. */
function CardRow({card}: {card: Card}): VNode {
  const [step, setStep] = useState<'idle' | 'editing' | 'canceled' | 'changed'>('idle');
  const opener = useRef<HTMLButtonElement>(null);
  const isLocked = card.pin.tries === 'locked';

  useLayoutEffect(() => {
    if (step === 'canceled' || step === 'changed') opener.current?.focus();
  }, [step]);

  return (
    <div class="stack">
      <div class="row">
        <CardName card={card} />
        {step !== 'editing' && !isLocked && (
          <button
            type="button"
            class="button"
            ref={opener}
            aria-label={t('changePinOf', revealAsText(nameOf(card)))}
            onClick={() => setStep('editing')}
          >
            {t('changePin')}
          </button>
        )}
      </div>
      <Certificates offers={card.offers} />
      {step === 'editing' && <PinForm card={card} onEnd={setStep} />}
      {step === 'changed' && <Notice tone="success">{t('pinChanged')}</Notice>}
      {step !== 'editing' && isLocked && (
        <Notice tone="error">{t(card.kind === 'card' ? 'lockedCard' : 'lockedSoftware')}</Notice>
      )}
    </div>
  );
}

export function Cards(): VNode {
  return <CardList Row={CardRow} />;
}
