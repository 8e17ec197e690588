import type {VNode} from 'preact';
import {useState} from 'preact/hooks';
import type {DocumentChoices} from '../../core/messages/window.ts';
import type {ScreenProps} from '../consent/screen-props.ts';
import {Frame} from '../frame/frame.tsx';
import {SiteWords} from '../frame/site-words.tsx';
import {useArmed} from '../frame/use-armed.ts';
import {t} from '../i18n/messages.ts';
import {KeyPanel} from '../keys/key-panel.tsx';
import {PinPanel} from '../keys/pin-panel.tsx';
import {useKeyUse} from '../keys/use-key-use.ts';
import {DocumentView} from '../viewers/document-view.tsx';
import {BatchStatus} from './batch-status.tsx';
import {ItemList, type ItemState} from './item-list.tsx';
import {ItemSteps} from './item-steps.tsx';
import './batch.css';

/** The list of items, or in its place the one that is open. */
export function BatchScreen({prompt, state, send}: ScreenProps<'sign-batch'>): VNode {
  const {documents} = prompt;
  const {signed = 0} = state;
  const [place, setPlace] = useState<{index?: number; isOpen: boolean}>({isOpen: false});
  const [seen, setSeen] = useState<ReadonlySet<number>>(new Set());
  const [choices, setChoices] = useState(() => documents.map((): DocumentChoices => ({})));

  const states = documents.map(({pades}, index): ItemState => {
    if (index < signed) return 'signed';
    if (pades?.needsPassword && choices[index]?.password === undefined) return 'locked';
    return seen.has(index) ? 'seen' : 'unseen';
  });
  const locked = states.indexOf('locked');
  const use = useKeyUse(state, useArmed(locked < 0), (approval) => {
    // The list shows the progress, and no choice can change under a signature.
    setPlace({isOpen: false});
    send({...approval, choices});
  });
  const open = (index: number): void => setPlace({index, isOpen: true});
  const index = place.isOpen ? place.index : undefined;
  const shown = index === undefined ? undefined : documents[index];

  return (
    <Frame
      title={t('batchTitle')}
      lead={t('batchLead')}
      site={prompt.site}
      send={send}
      approve={{label: t('sign'), enabled: use.canApprove, run: use.approve}}
      pinned={
        <>
          <BatchStatus
            total={documents.length}
            signed={signed}
            busy={use.busy}
            locked={locked}
            current={index}
            onOpen={open}
          />
          {/* A document's password typed here by mistake would cost the card a try. */}
          {locked < 0 && <PinPanel use={use} />}
        </>
      }
    >
      {index !== undefined && shown ? (
        <>
          <ItemSteps
            index={index}
            total={documents.length}
            onOpen={open}
            onClose={() => setPlace({index, isOpen: false})}
          />
          <SiteWords summary={shown.unverifiedSummary} name={shown.unverifiedName} />
          <DocumentView
            key={index}
            document={shown}
            index={index}
            holder={use.selected?.key.certificate?.holder}
            choices={choices[index]}
            isSigned={index < signed}
            onChoices={(made) => setChoices((all) => all.with(index, made))}
            onShownChange={(isShown) => isShown && setSeen((before) => new Set(before).add(index))}
          />
        </>
      ) : (
        <>
          <SiteWords summary={prompt.unverifiedSummary} />
          <ItemList documents={documents} states={states} lastOpen={place.index} frozen={use.busy} onOpen={open} />
        </>
      )}
      <KeyPanel heading={t('keysHeading')} use={use} />
    </Frame>
  );
}
