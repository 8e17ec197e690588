import type {ComponentChildren, VNode} from 'preact';
import {useId} from 'preact/hooks';
import type {ShownEnrolment} from '../../core/messages/enrolment.ts';
import type {KeyOffer} from '../../core/messages/window.ts';
import {Untrusted} from '../design/untrusted.tsx';
import {t} from '../i18n/messages.ts';
import {KeyRow} from '../keys/key-row.tsx';
import {ProviderProblems, Readiness} from '../keys/readiness.tsx';
import type {KeyUse} from '../keys/use-key-use.ts';
import {UNSUITABILITY_WORDS} from '../keys/wording.ts';
import '../keys/key-name.css';
import '../keys/key-panel.css';

function noteOn({token, unsuitable, enrolment}: KeyOffer): ComponentChildren {
  if (unsuitable) return t(UNSUITABILITY_WORDS[unsuitable]);
  if (token.kind === 'card') return token.reader ? <Untrusted text={token.reader} /> : t('enrolOnCard');
  return t(enrolment === 'new-token' ? 'enrolOnComputerBlank' : 'enrolOnComputerNote');
}

function TokenRow({offer, use}: {offer: KeyOffer; use: KeyUse}): VNode {
  const {token, unsuitable} = offer;
  return (
    <div class={unsuitable ? 'key-row key-unsuitable' : 'key-row'}>
      <label>
        <input
          type="radio"
          name="key"
          checked={offer === use.selected}
          disabled={use.busy || unsuitable !== undefined}
          // Unlike a change, this also settles the preselected row, so that a card put in later does not take over.
          onClick={() => use.select(offer)}
        />
        <span class="key-words">
          <span class="key-holder">
            {token.kind === 'software' ? t('enrolOnComputer') : <Untrusted text={token.label} />}
          </span>{' '}
          <span class="muted">{noteOn(offer)}</span>
        </span>
      </label>
    </div>
  );
}

function Group({heading, children}: {heading: string; children: VNode[]}): VNode | null {
  const headingId = useId();
  if (children.length === 0) return null;
  return (
    <section class="enrol-places">
      <h2 class="heading" id={headingId}>
        {heading}
      </h2>
      <div role="radiogroup" aria-labelledby={headingId}>
        {children}
      </div>
    </section>
  );
}

export function isRenewal({enrolment}: KeyOffer): boolean {
  return enrolment === 'renewal' || enrolment === 'read-only-renewal';
}

/** One choice among the tokens that could take new keys, and the keys that could be renewed. */
export function Places({enrolment, use}: {enrolment: ShownEnrolment; use: KeyUse}): VNode {
  const {state} = use;
  return (
    <>
      {state.offers.every((offer) => offer.unsuitable) && <Readiness state={state} />}
      <Group heading={t(enrolment.keys.length > 1 ? 'enrolWhereSeveral' : 'enrolWhere')}>
        {state.offers
          .filter((offer) => !isRenewal(offer))
          .map((offer) => (
            <TokenRow key={offer.id} offer={offer} use={use} />
          ))}
      </Group>
      <Group heading={t(enrolment.isRenewal ? 'enrolRenewWhich' : 'enrolRenewInstead')}>
        {state.offers.filter(isRenewal).map((offer) => (
          <KeyRow
            key={offer.id}
            type="radio"
            offer={offer}
            checked={offer === use.selected}
            frozen={use.busy}
            showToken
            onSelect={() => use.select(offer)}
          />
        ))}
      </Group>
      {state.problems.length > 0 && <ProviderProblems problems={state.problems} />}
    </>
  );
}
