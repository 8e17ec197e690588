import type {VNode} from 'preact';
import {useState} from 'preact/hooks';
import {labelOf} from '../../core/keys/description.ts';
import type {KeyOffer} from '../../core/messages/window.ts';
import {revealAsText} from '../../core/text/reveal.ts';
import {Untrusted} from '../design/untrusted.tsx';
import {formatDate} from '../i18n/format.ts';
import {t} from '../i18n/messages.ts';
import {KeyDetails} from './key-details.tsx';
import {KeyName} from './key-name.tsx';
import {TokenName} from './token-name.tsx';
import {PURPOSE_WORDS, UNSUITABILITY_WORDS} from './wording.ts';

interface KeyRowProps {
  offer: KeyOffer;
  type: 'radio' | 'checkbox';
  checked: boolean;
  frozen: boolean;
  /** Whether the list has keys of more than one token. */
  showToken: boolean;
  onSelect: () => void;
}

export function KeyRow({offer, type, checked, frozen, showToken, onSelect}: KeyRowProps): VNode {
  const [expanded, setExpanded] = useState(false);
  const {key, token, unsuitable} = offer;
  const {certificate} = key;
  const holder = labelOf(key).name;
  return (
    <div class={unsuitable ? 'key-row key-unsuitable' : 'key-row'}>
      <label>
        <input
          type={type}
          name="key"
          checked={checked}
          disabled={frozen || unsuitable !== undefined}
          onChange={onSelect}
        />
        <span class="key-words">
          <KeyName name={holder} tag={t(PURPOSE_WORDS[key.purpose])} />{' '}
          {unsuitable && <span class="muted">{t(UNSUITABILITY_WORDS[unsuitable])}</span>}
          {!unsuitable && certificate && (
            <span class="muted">
              {t('keyIssuedBy')} <Untrusted text={certificate.issuer} /> ·{' '}
              <span class="key-expiry">
                {t(certificate.notAfter < Date.now() ? 'enrolExpired' : 'keyExpires', formatDate(certificate.notAfter))}
              </span>
            </span>
          )}{' '}
          {offer.unlisted && (
            <span class="muted">{t(offer.key.label.endsWith('*') ? 'keyUnlistedPrefix' : 'keyUnlisted')}</span>
          )}{' '}
          {!unsuitable && showToken && (
            <span class="muted">
              <TokenName token={token} />
            </span>
          )}
        </span>
      </label>
      <button
        type="button"
        class="link-button"
        aria-label={t('keyDetailsOf', revealAsText(holder))}
        aria-expanded={expanded}
        onClick={() => setExpanded(!expanded)}
      >
        {t('keyDetails')}
      </button>
      {expanded && <KeyDetails offer={offer} />}
    </div>
  );
}
