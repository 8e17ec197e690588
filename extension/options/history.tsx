import type {VNode} from 'preact';
import {useState} from 'preact/hooks';
import {LOGIN_FORMAT} from '../../core/login/token.ts';
import type {ClearHistory, HistoryEntry, WatchHistory} from '../../core/messages/own/history.ts';
import {Untrusted} from '../design/untrusted.tsx';
import {isCardsign} from '../frame/site-header.tsx';
import {formatTime} from '../i18n/format.ts';
import {t} from '../i18n/messages.ts';
import {PURPOSE_WORDS} from '../keys/wording.ts';
import {FailureNotice} from '../own/failure-notice.tsx';
import {useAction} from '../own/use-action.ts';
import {useWatch} from '../own/use-watch.ts';
import {Switch} from './switch.tsx';

const PAGE_SIZE = 20;

function Entry({entry: {time, origin, key, mediaType, sha256}}: {entry: HistoryEntry}): VNode {
  return (
    <li>
      <h3 dir="ltr">{isCardsign(origin) ? t('extensionName') : origin}</h3>
      <p>
        {formatTime(time)} · <Untrusted text={key.name} /> ({t(PURPOSE_WORDS[key.purpose])}) ·{' '}
        {mediaType === LOGIN_FORMAT ? t('loginHistory') : <Untrusted text={mediaType} />}
      </p>
      <p class="muted">
        {t('historyDigest')} {sha256}
      </p>
    </li>
  );
}

export function History(): VNode {
  const {value: entries, failure} = useWatch<WatchHistory>('watchHistory', null);
  const [shown, setShown] = useState(PAGE_SIZE);
  const action = useAction();
  return (
    <>
      <Switch name="keepHistory" label={t('historyKeep')} />
      <p class="muted">{t('historyAbout')}</p>
      <p class="muted" role="status">
        {entries?.length === 0 && t('historyNone')}
      </p>
      {entries && entries.length > 0 && (
        <ul class="rows">
          {entries.slice(0, shown).map((entry, index) => (
            <Entry key={index} entry={entry} />
          ))}
        </ul>
      )}
      <div class="row">
        {entries && entries.length > shown && (
          <button type="button" class="button" onClick={() => setShown(shown * 3)}>
            {t('historyMore')}
          </button>
        )}
        {(failure ?? entries?.[0]) && (
          <button type="button" class="button" onClick={() => action.run<ClearHistory>('clearHistory', null)}>
            {t('historyClear')}
          </button>
        )}
      </div>
      <FailureNotice failure={failure ?? action.failure} />
    </>
  );
}
