import type {VNode} from 'preact';
import {useState} from 'preact/hooks';
import {Untrusted} from '../../design/untrusted.tsx';
import {Frame} from '../../frame/frame.tsx';
import {SiteWords} from '../../frame/site-words.tsx';
import {useArmed} from '../../frame/use-armed.ts';
import {t} from '../../i18n/messages.ts';
import {DocumentView} from '../../viewers/document-view.tsx';
import type {ScreenProps} from '../screen-props.ts';

export function SiteKeyScreen({prompt, send}: ScreenProps<'sign-with-site-key'>): VNode {
  const [shown, setShown] = useState(false);
  const enabled = useArmed(shown);
  const run = (): void => send({type: 'approve', offer: '', pin: null, confirmedLastTry: false});
  return (
    <Frame
      title={t('signTitle')}
      lead={t('signLead')}
      site={prompt.site}
      send={send}
      approve={{label: t('sign'), enabled, run}}
    >
      <SiteWords summary={prompt.unverifiedSummary} name={prompt.document.unverifiedName} />
      <DocumentView document={prompt.document} onShownChange={setShown} />
      <section>
        <p>{t('siteKeySigns')}</p>
        <p>
          <span class="muted">{t('siteKeyUnverifiedName')}</span> <Untrusted text={prompt.unverifiedKeyName} />
        </p>
      </section>
    </Frame>
  );
}
