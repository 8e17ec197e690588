import type {VNode} from 'preact';
import type {ProviderProblem} from '../../core/messages/host.ts';
import type {KeyUseState} from '../../core/messages/window.ts';
import {Icon, type IconName} from '../design/icon.tsx';
import {Notice} from '../design/notice.tsx';
import {Untrusted} from '../design/untrusted.tsx';
import {t, type MessageKey} from '../i18n/messages.ts';
import {PROBLEM_WORDS} from './wording.ts';
import './readiness.css';

interface Obstacle {
  icon: IconName;
  title: MessageKey;
  body: MessageKey;
  /** Makes it a failure, which this command mends. */
  command?: string;
}

const INSTALL_COMMAND = 'cardsign install';
const SEARCHING: Obstacle = {icon: 'spinner', title: 'searchingTitle', body: 'searchingBody'};
const NO_USABLE_KEY: Obstacle = {icon: 'card', title: 'noUsableKeyTitle', body: 'noUsableKeyBody'};
const OBSTACLES: Record<KeyUseState['phase'], Obstacle> = {
  searching: SEARCHING,
  working: SEARCHING,
  choosing: {icon: 'card', title: 'noCardTitle', body: 'noCardBody'},
  'host-missing': {icon: 'download', title: 'hostMissingTitle', body: 'hostMissingBody', command: INSTALL_COMMAND},
  'host-outdated': {icon: 'download', title: 'hostOutdatedTitle', body: 'hostOutdatedBody', command: INSTALL_COMMAND},
};

/** Why there is no key to use yet, and what to do about it. */
export function Readiness({state: {phase, offers}}: {state: KeyUseState}): VNode {
  const {icon, title, body, command} = phase === 'choosing' && offers.length > 0 ? NO_USABLE_KEY : OBSTACLES[phase];
  return (
    <div class="readiness" role={command ? 'alert' : 'status'}>
      <Icon name={icon} />
      <div>
        <h2>{t(title)}</h2>
        <p>{t(body)}</p>
        {command && <code>{command}</code>}
      </div>
    </div>
  );
}

/** Software that Cardsign has no name for comes as a path, of which the file's name says most. */
function shortName(provider: string): string {
  return provider.replace(/^.*[\\/]/, '');
}

export function ProviderProblems({problems}: {problems: ProviderProblem[]}): VNode {
  return (
    <Notice tone="warning">
      <div class="provider-problems">
        <p>{t('problemsSummary')}</p>
        {problems.map(({provider, kind, detail}) => (
          <details key={provider + detail}>
            <summary>
              <strong>
                <Untrusted text={shortName(provider)} />
              </strong>{' '}
              {t(PROBLEM_WORDS[kind])}
            </summary>
            <code>
              <Untrusted text={`${provider}: ${detail}`} />
            </code>
          </details>
        ))}
      </div>
    </Notice>
  );
}
