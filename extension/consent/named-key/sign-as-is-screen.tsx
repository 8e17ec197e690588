import type {VNode} from 'preact';
import {useId, useMemo, useState} from 'preact/hooks';
import {Notice} from '../../design/notice.tsx';
import {ScrollArea} from '../../design/scroll-area.tsx';
import {Untrusted} from '../../design/untrusted.tsx';
import {Frame} from '../../frame/frame.tsx';
import {useArmed} from '../../frame/use-armed.ts';
import {t} from '../../i18n/messages.ts';
import {KeyPanel} from '../../keys/key-panel.tsx';
import {PinPanel} from '../../keys/pin-panel.tsx';
import {useKeyUse} from '../../keys/use-key-use.ts';
import {DocumentView} from '../../viewers/document-view.tsx';
import type {ScreenProps} from '../screen-props.ts';
import {withRequestedKey} from './requested-key.ts';
import './named-key.css';

function JwsHeader({json}: {json: string}): VNode {
  const heading = useId();
  return (
    <section class="jws-header">
      <h2 class="heading" id={heading}>
        {t('jwsHeaderHeading')}
      </h2>
      <ScrollArea labelledBy={heading}>
        <pre class="document-text">
          <Untrusted text={json} />
        </pre>
      </ScrollArea>
    </section>
  );
}

/** For `crypto.subtle.sign`, where the site wrote every byte that is signed. */
export function SignAsIsScreen({prompt, state, send}: ScreenProps<'sign-as-is'>): VNode {
  const [shown, setShown] = useState(false);
  const use = useKeyUse(
    useMemo(() => withRequestedKey(state), [state]),
    useArmed(shown),
    send,
  );
  return (
    <Frame
      title={t('signTitle')}
      lead={t('signLead')}
      site={prompt.site}
      send={send}
      approve={{label: t('sign'), enabled: use.canApprove, run: use.approve}}
      pinned={<PinPanel use={use} />}
    >
      <Notice tone="warning">{t(prompt.jwsHeader === undefined ? 'signTextAsIs' : 'signTokenAsIs')}</Notice>
      <DocumentView document={prompt.document} onShownChange={setShown} />
      {prompt.jwsHeader !== undefined && <JwsHeader json={prompt.jwsHeader} />}
      <KeyPanel heading={t('keysHeading')} use={use} />
    </Frame>
  );
}
