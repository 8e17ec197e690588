import type {VNode} from 'preact';
import {useState} from 'preact/hooks';
import type {DocumentChoices} from '../../core/messages/window.ts';
import {Notice} from '../design/notice.tsx';
import {Frame} from '../frame/frame.tsx';
import {SiteWords} from '../frame/site-words.tsx';
import {useArmed} from '../frame/use-armed.ts';
import {t} from '../i18n/messages.ts';
import {KeyPanel} from '../keys/key-panel.tsx';
import {PinPanel} from '../keys/pin-panel.tsx';
import {useKeyUse} from '../keys/use-key-use.ts';
import {DocumentView} from '../viewers/document-view.tsx';
import type {ScreenProps} from './screen-props.ts';

export function SignScreen({prompt, state, send}: ScreenProps<'sign'>): VNode {
  const [shown, setShown] = useState(false);
  const [choices, setChoices] = useState<DocumentChoices>({});
  const use = useKeyUse(state, useArmed(shown), (approval) => send({...approval, choices: [choices]}));
  return (
    <Frame
      title={t('signTitle')}
      lead={t('signLead')}
      site={prompt.site}
      send={send}
      approve={{label: t('sign'), enabled: use.canApprove, run: use.approve}}
      pinned={<PinPanel use={use} />}
    >
      <SiteWords summary={prompt.unverifiedSummary} name={prompt.document.unverifiedName} />
      {prompt.hasReferences && <Notice tone="warning">{t('characterReferences')}</Notice>}
      <DocumentView
        document={prompt.document}
        holder={use.selected?.key.certificate?.holder}
        onChoices={setChoices}
        onShownChange={setShown}
      />
      <KeyPanel heading={t('keysHeading')} use={use} />
    </Frame>
  );
}
