import type {VNode} from 'preact';
import type {ScreenProps} from '../consent/screen-props.ts';
import {Frame} from '../frame/frame.tsx';
import {useArmed} from '../frame/use-armed.ts';
import {t} from '../i18n/messages.ts';
import {KeyPanel} from '../keys/key-panel.tsx';
import {PinPanel} from '../keys/pin-panel.tsx';
import {useKeyUse} from '../keys/use-key-use.ts';
import './login.css';

export function LoginScreen({prompt, state, send}: ScreenProps<'login'>): VNode {
  const use = useKeyUse(state, useArmed(true), send);
  return (
    <Frame
      title={t('loginTitle', prompt.site.origin)}
      lead={t('loginLead')}
      site={prompt.site}
      send={send}
      approve={{label: t('sign'), enabled: use.canApprove, run: use.approve}}
      pinned={<PinPanel use={use} />}
    >
      <p class="login-meaning">{t('loginMeaning')}</p>
      <KeyPanel heading={t('loginKeysHeading')} use={use} />
    </Frame>
  );
}
