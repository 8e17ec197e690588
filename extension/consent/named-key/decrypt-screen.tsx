import type {VNode} from 'preact';
import {useMemo} from 'preact/hooks';
import type {EncryptionScheme} from '../../../core/messages/host.ts';
import {Notice} from '../../design/notice.tsx';
import {Frame} from '../../frame/frame.tsx';
import {useArmed} from '../../frame/use-armed.ts';
import {t, type MessageKey} from '../../i18n/messages.ts';
import {KeyPanel} from '../../keys/key-panel.tsx';
import {PinPanel} from '../../keys/pin-panel.tsx';
import {useKeyUse} from '../../keys/use-key-use.ts';
import type {ScreenProps} from '../screen-props.ts';
import {withRequestedKey} from './requested-key.ts';
import './named-key.css';

const WORDS: Record<EncryptionScheme, Record<'title' | 'lead' | 'question' | 'result', MessageKey>> = {
  'RSA-OAEP': {title: 'decryptTitle', lead: 'decryptLead', question: 'decryptQuestion', result: 'decryptResult'},
  ECDH: {title: 'agreeTitle', lead: 'agreeLead', question: 'agreeQuestion', result: 'agreeResult'},
};

export function DecryptScreen({prompt, state, send}: ScreenProps<'decrypt'>): VNode {
  const use = useKeyUse(
    useMemo(() => withRequestedKey(state), [state]),
    useArmed(true),
    send,
  );
  const words = WORDS[prompt.scheme];
  return (
    <Frame
      title={t(words.title)}
      lead={t(words.lead)}
      site={prompt.site}
      send={send}
      approve={{label: t('allow'), enabled: use.canApprove, run: use.approve}}
      pinned={<PinPanel use={use} />}
    >
      <section class="decryption">
        <h2>{t(words.question)}</h2>
        <p>{t(words.result, prompt.site.origin)}</p>
        <p>{t('decryptOnce')}</p>
      </section>
      <Notice tone="warning">{t('decryptWarning')}</Notice>
      <KeyPanel heading={t('decryptKeysHeading')} use={use} />
    </Frame>
  );
}
