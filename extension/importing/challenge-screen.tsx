import type {VNode} from 'preact';
import type {ScreenProps} from '../consent/screen-props.ts';
import {Frame} from '../frame/frame.tsx';
import {useArmed} from '../frame/use-armed.ts';
import {t} from '../i18n/messages.ts';
import {PinPanel} from '../keys/pin-panel.tsx';
import {useKeyUse} from '../keys/use-key-use.ts';
import {Holder} from './holder.tsx';
import './importing.css';

export function ChallengeScreen({prompt, state, send}: ScreenProps<'challenge'>): VNode {
  const use = useKeyUse(state, useArmed(true), send);
  return (
    <Frame
      title={t('challengeTitle')}
      lead={t('challengeLead')}
      site={prompt.site}
      send={send}
      approve={{label: t('allow'), enabled: use.canApprove, run: use.approve}}
      pinned={<PinPanel use={use} />}
    >
      <section class="import-words">
        <h2>{t('challengeQuestion')}</h2>
        <p>{t('challengeMeaning')}</p>
        <p>{t('challengeLimits')}</p>
      </section>
      <Holder use={use} label={prompt.tokenLabel} />
    </Frame>
  );
}
