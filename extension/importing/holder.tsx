import type {VNode} from 'preact';
import {useId} from 'preact/hooks';
import {Notice} from '../design/notice.tsx';
import {Untrusted} from '../design/untrusted.tsx';
import {t} from '../i18n/messages.ts';
import {ProviderProblems, Readiness} from '../keys/readiness.tsx';
import {TokenName} from '../keys/token-name.tsx';
import type {KeyUse} from '../keys/use-key-use.ts';

/** The token whose PIN is asked for, or why there is none. `label` is the token's when the key was made. */
export function Holder({use: {state, selected, busy, select}, label}: {use: KeyUse; label: string}): VNode {
  const headingId = useId();
  const {offers, phase, problems} = state;
  if (offers.length === 0) {
    return (
      <>
        {phase === 'choosing' ? (
          <Notice tone="info">
            {t('importHolderAway')} <Untrusted text={label} />
          </Notice>
        ) : (
          <Readiness state={state} />
        )}
        {problems.length > 0 && <ProviderProblems problems={problems} />}
      </>
    );
  }
  return (
    <section class="import-holder">
      <h2 class="heading" id={headingId}>
        {t('importHolder')}
      </h2>
      <div class="import-box" role="radiogroup" aria-labelledby={headingId}>
        {offers.map((offer) => (
          <div class="key-row" key={offer.id}>
            <label>
              <input
                type="radio"
                name="token"
                checked={offer === selected}
                disabled={busy || offer.unsuitable !== undefined}
                onChange={() => select(offer)}
              />
              <TokenName token={offer.token} />
            </label>
          </div>
        ))}
      </div>
    </section>
  );
}
