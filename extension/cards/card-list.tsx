import type {FunctionComponent, VNode} from 'preact';
import type {Card, WatchCards} from '../../core/messages/own/cards.ts';
import {ProviderProblems} from '../keys/readiness.tsx';
import {FailureNotice} from '../own/failure-notice.tsx';
import {useWatch} from '../own/use-watch.ts';
import {CheckRow} from './check-row.tsx';
import {checkCard, checkHost, STARTING} from './checks.ts';

/** Whether the host is there, and a row for each card as it comes and goes. */
export function CardList({Row}: {Row: FunctionComponent<{card: Card}>}): VNode {
  const {value: state = STARTING, failure} = useWatch<WatchCards>('watchCards', null);
  if (failure) return <FailureNotice failure={failure} />;
  return (
    <>
      <div class="rows">
        <CheckRow check={checkHost(state)} />
        {state.host === 'ready' && state.cards.length === 0 && <CheckRow check={checkCard(state)} />}
        {state.cards.map((card) => (
          <Row key={card.id} card={card} />
        ))}
      </div>
      {state.problems.length > 0 && <ProviderProblems problems={state.problems} />}
    </>
  );
}
