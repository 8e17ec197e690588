import type {VNode} from 'preact';
import type {Card} from '../../core/messages/own/cards.ts';
import type {KeyOffer} from '../../core/messages/window.ts';
import {Untrusted} from '../design/untrusted.tsx';
import {formatDate} from '../i18n/format.ts';
import {t} from '../i18n/messages.ts';
import {PURPOSE_WORDS, UNSUITABILITY_WORDS} from '../keys/wording.ts';

/** People know a card by whose it is, rather than by its label. */
export function nameOf({offers, label}: Card): string {
  return offers[0]?.key.certificate?.holder ?? label;
}

export function CardName({card}: {card: Card}): VNode {
  const name = nameOf(card);
  const place = card.kind === 'software' ? [t('tokenSoftware')] : [card.label, card.reader];
  const notes = [...place, card.pin.tries === 'locked' && t('cardLocked')].filter((note) => note && note !== name);
  return (
    <div>
      <h3>
        <Untrusted text={name} />
      </h3>
      <p class="muted">
        <Untrusted text={notes.join(' · ')} />
      </p>
    </div>
  );
}

export function Certificates({offers}: {offers: KeyOffer[]}): VNode {
  return (
    <ul class="muted">
      {offers.map(({id, key: {certificate, label, purpose}, unsuitable}) => (
        <li key={id}>
          <Untrusted text={certificate?.holder ?? label} /> · {t(PURPOSE_WORDS[purpose])} ·{' '}
          {unsuitable
            ? t(UNSUITABILITY_WORDS[unsuitable])
            : certificate && t('keyExpires', formatDate(certificate.notAfter))}
        </li>
      ))}
    </ul>
  );
}
