import type {VNode} from 'preact';
import {useId} from 'preact/hooks';
import {ScrollArea} from '../design/scroll-area.tsx';
import {KeyRow} from './key-row.tsx';
import {ProviderProblems, Readiness} from './readiness.tsx';
import type {KeyUse} from './use-key-use.ts';
import './key-panel.css';

/** The keys to choose from, or what stands in the way of having any. */
export function KeyPanel({heading, use}: {heading: string; use: KeyUse}): VNode {
  const headingId = useId();
  const {offers, problems} = use.state;
  const severalTokens = new Set(offers.map((offer) => offer.token.id)).size > 1;
  return (
    <>
      {!use.selected && <Readiness state={use.state} />}
      {offers.length > 0 && (
        <section class="key-panel">
          <h2 class="heading" id={headingId}>
            {heading}
          </h2>
          <ScrollArea labelledBy={headingId}>
            <div role="radiogroup" aria-labelledby={headingId}>
              {offers.map((offer) => (
                <KeyRow
                  key={offer.id}
                  offer={offer}
                  checked={offer === use.selected}
                  frozen={use.busy}
                  showToken={severalTokens}
                  onSelect={() => use.select(offer)}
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
