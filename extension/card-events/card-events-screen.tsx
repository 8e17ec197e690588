import type {VNode} from 'preact';
import type {ScreenProps} from '../consent/screen-props.ts';
import {Frame} from '../frame/frame.tsx';
import {useArmed} from '../frame/use-armed.ts';
import {t} from '../i18n/messages.ts';
import './card-events.css';

export function CardEventsScreen({prompt, send}: ScreenProps<'card-events'>): VNode {
  const run = (): void => send({type: 'approve', offer: '', pin: null, confirmedLastTry: false});
  return (
    <Frame
      title={t('eventsTitle')}
      lead={t('eventsLead')}
      site={prompt.site}
      send={send}
      approve={{label: t('allow'), enabled: useArmed(true), run}}
    >
      <section class="card-events">
        <h2 class="card-events-question">{t('eventsQuestion')}</h2>
        <p>{t('eventsPurpose')}</p>
      </section>
      <section class="card-events">
        <h2 class="heading">{t('learnHeading')}</h2>
        <ul>
          <li>{t('eventsLearnPresence')}</li>
          <li>{t('eventsLearnName')}</li>
        </ul>
        <p>{t('eventsLimits')}</p>
      </section>
      <p class="muted">{t(prompt.isPrivate ? 'eventsRememberedPrivate' : 'eventsRemembered')}</p>
    </Frame>
  );
}
