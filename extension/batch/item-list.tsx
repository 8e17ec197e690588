import type {VNode} from 'preact';
import {useId, useLayoutEffect, useMemo, useRef} from 'preact/hooks';
import type {ShownDocument} from '../../core/messages/window.ts';
import {parseMediaType} from '../../core/text/media-type.ts';
import {Icon, type IconName} from '../design/icon.tsx';
import {ScrollArea} from '../design/scroll-area.tsx';
import {Untrusted} from '../design/untrusted.tsx';
import {formatSize} from '../i18n/format.ts';
import {t, type MessageKey} from '../i18n/messages.ts';
import {formatOf} from '../viewers/formats.ts';

export type ItemState = 'unseen' | 'seen' | 'locked' | 'signed';

const STATES: Record<ItemState, {words: MessageKey; icon?: IconName}> = {
  unseen: {words: 'batchOpen'},
  seen: {words: 'batchOpened'},
  locked: {words: 'batchNeedsPassword', icon: 'warning'},
  signed: {words: 'batchSigned', icon: 'check'},
};

const STEPS: Partial<Record<string, number>> = {ArrowDown: 1, ArrowUp: -1, End: Infinity, Home: -Infinity};

function ItemWords({
  document: {data, mediaType, unverifiedName, pades},
  index,
}: {
  document: ShownDocument;
  index: number;
}): VNode {
  const format = formatOf(parseMediaType(mediaType));
  const number = t('batchItem', index + 1);
  // Said here too, since it cannot be undone and the item may never be opened.
  const locks = pades?.target.locks;
  const facts = [
    unverifiedName && number,
    t(format.label),
    formatSize(data.size),
    locks && t(locks === 'document' ? 'batchLocksDocument' : 'batchLocksFields'),
  ];
  return (
    <span class="batch-words">
      <span class="batch-name">{unverifiedName ? <Untrusted text={unverifiedName} /> : number}</span>
      <span class="muted">{facts.filter(Boolean).join(' · ')}</span>
    </span>
  );
}

/** Made again only when it changes, as progress redraws the whole list. */
function ItemMark({state}: {state: ItemState}): VNode {
  const {icon, words} = STATES[state];
  return useMemo(
    () => (
      <span class={`batch-state batch-${state}`}>
        {icon && <Icon name={icon} />}
        {t(words)}
      </span>
    ),
    [state],
  );
}

interface ItemListProps {
  documents: ShownDocument[];
  states: ItemState[];
  /** The item that the person comes back from. */
  lastOpen?: number;
  frozen: boolean;
  onOpen: (index: number) => void;
}

/** One stop for Tab, however long: the arrow keys move within it. */
export function ItemList({documents, states, lastOpen, frozen, onOpen}: ItemListProps): VNode {
  const heading = useId();
  const list = useRef<HTMLOListElement>(null);
  // Made once, so that progress does not format 500 rows again.
  const words = useMemo(() => documents.map((each, index) => <ItemWords document={each} index={index} />), [documents]);
  const focus = (index: number): void => list.current?.children[index]?.querySelector('button')?.focus();

  useLayoutEffect(() => {
    if (lastOpen !== undefined) focus(lastOpen);
  }, []);

  function onKeyDown(event: KeyboardEvent, index: number): void {
    const step = STEPS[event.key];
    if (step === undefined) return;
    event.preventDefault();
    focus(Math.max(0, Math.min(documents.length - 1, index + step)));
  }

  return (
    <section class="document">
      <div>
        <h2 class="heading" id={heading}>
          {documents.length === 1 ? t('batchHeadingOne') : t('batchHeading', documents.length)}
        </h2>
        <p class="muted">{t('batchNamesUnverified')}</p>
      </div>
      <div class="document-sheet batch-list">
        <ScrollArea labelledBy={heading}>
          <ol ref={list}>
            {states.map((state, index) => (
              <li key={index}>
                <button
                  type="button"
                  class="batch-item"
                  tabIndex={index === (lastOpen ?? 0) ? 0 : -1}
                  aria-disabled={frozen}
                  onClick={() => frozen || onOpen(index)}
                  onKeyDown={(event) => onKeyDown(event, index)}
                >
                  {words[index]}
                  <ItemMark state={state} />
                </button>
              </li>
            ))}
          </ol>
        </ScrollArea>
      </div>
    </section>
  );
}
