import type {VNode} from 'preact';
import {useId} from 'preact/hooks';
import type {KeyOffer, KeyUseState} from '../../core/messages/window.ts';
import {ScrollArea} from '../design/scroll-area.tsx';
import {KeyRow} from './key-row.tsx';
import {ProviderProblems, Readiness} from './readiness.tsx';
import type {KeyUse} from './use-key-use.ts';
import './key-panel.css';

interface KeyListProps {
  heading: string;
  state: KeyUseState;
  type: 'radio' | 'checkbox';
  picked: KeyOffer[];
  frozen: boolean;
  onSelect: (offer: KeyOffer) => void;
}

/** The keys to choose from, or what stands in the way of having any. */
export function KeyList({heading, state, type, picked, frozen, onSelect}: KeyListProps): VNode {
  const headingId = useId();
  const {offers, problems} = state;
  const severalTokens = new Set(offers.map((offer) => offer.token.id)).size > 1;
  return (
    <>
      {offers.every((offer) => offer.unsuitable) && <Readiness state={state} />}
      {offers.length > 0 && (
        <section class="key-panel">
          <h2 class="heading" id={headingId}>
            {heading}
          </h2>
          <ScrollArea labelledBy={headingId}>
            <div role={type === 'radio' ? 'radiogroup' : 'group'} aria-labelledby={headingId}>
              {offers.map((offer) => (
                <KeyRow
                  key={offer.id}
                  type={type}
                  offer={offer}
                  checked={picked.includes(offer)}
                  frozen={frozen}
                  showToken={severalTokens}
                  onSelect={() => onSelect(offer)}
                />
              ))}
            </div>
          </ScrollArea>
        </section>
      )}
      {problems.length > 0 && <ProviderProblems problems={problems} />}
    </>
  );
}

/** The list for a request that uses one key. */
export function KeyPanel({heading, use: {state, selected, busy, select}}: {heading: string; use: KeyUse}): VNode {
  return (
    <KeyList
      heading={heading}
      state={state}
      type="radio"
      picked={selected ? [selected] : []}
      frozen={busy}
      onSelect={select}
    />
  );
}
