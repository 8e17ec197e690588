import type {VNode} from 'preact';
import type {Card} from '../../core/messages/own/cards.ts';
import {CardList} from '../cards/card-list.tsx';
import {CardName} from '../cards/card-words.tsx';
import {Icon} from '../design/icon.tsx';

function CardRow({card}: {card: Card}): VNode {
  return (
    <div class="row status">
      <Icon name={card.pin.tries === 'locked' ? 'warning' : 'card'} />
      <CardName card={card} />
    </div>
  );
}

export function Cards(): VNode {
  return <CardList Row={CardRow} />;
}
