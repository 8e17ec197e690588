import type {VNode} from 'preact';
import type {CardEventsAnswer, ForgetCardEvents, SiteParams} from '../../core/messages/own/sites.ts';
import {formatDate} from '../i18n/format.ts';
import {t} from '../i18n/messages.ts';
import type {Action} from '../own/use-action.ts';

interface AnswerRowProps {
  answer: CardEventsAnswer;
  site: SiteParams;
  action: Action;
}

/** What the person answered a site that asked for card events, with the way to take it back. */
export function AnswerRow({answer: {allowed, answeredAt}, site, action}: AnswerRowProps): VNode {
  return (
    <li class="row">
      <div>
        <strong>{t('eventsRow')}</strong>
        <p class="muted">{allowed ? t('eventsAllowed', formatDate(answeredAt)) : t('eventsRefused')}</p>
      </div>
      <button
        type="button"
        class="link-button"
        aria-label={t(allowed ? 'eventsRevokeNamed' : 'eventsAskAgainNamed', site.origin)}
        onClick={() => action.run<ForgetCardEvents>('forgetCardEvents', site)}
      >
        {t(allowed ? 'revoke' : 'eventsAskAgain')}
      </button>
    </li>
  );
}
