import type {VNode} from 'preact';
import browser from 'webextension-polyfill';
import type {SetBlocked, SiteSummary, WatchSites} from '../../core/messages/own/sites.ts';
import {formatDate} from '../i18n/format.ts';
import {t} from '../i18n/messages.ts';
import {FailureNotice} from '../own/failure-notice.tsx';
import {OpaqueSwitch} from '../own/opaque-switch.tsx';
import {SiteKeys} from '../own/site-keys.tsx';
import {useAction, type Action} from '../own/use-action.ts';
import {useWatch} from '../own/use-watch.ts';

function Site({summary, action}: {summary: SiteSummary; action: Action}): VNode {
  const {origin, isPrivate, blockedAt} = summary;
  const blocked = blockedAt !== undefined;
  return (
    <li>
      <div class="row">
        <div>
          <h3 dir="ltr">{origin}</h3>
          {blocked && <p class="muted">{t('blockedOn', formatDate(blockedAt))}</p>}
        </div>
        <button
          type="button"
          class="button"
          aria-label={t(blocked ? 'unblockNamed' : 'blockNamed', origin)}
          onClick={() => action.run<SetBlocked>('setBlocked', {site: {origin, isPrivate}, blocked: !blocked})}
        >
          {t(blocked ? 'unblock' : 'block')}
        </button>
      </div>
      {!blocked && <OpaqueSwitch site={{origin, isPrivate}} action={action} />}
      <SiteKeys summary={summary} action={action} />
    </li>
  );
}

export function Sites(): VNode {
  const {value: sites, failure} = useWatch<WatchSites>('watchSites', {
    isPrivate: browser.extension.inIncognitoContext ?? false,
  });
  const action = useAction();
  return (
    <>
      <p class="muted" role="status">
        {sites && t(sites.length > 0 ? 'sitesSome' : 'sitesNone')}
      </p>
      {sites && sites.length > 0 && (
        <ul class="rows">
          {sites.map((summary) => (
            <Site key={summary.origin} summary={summary} action={action} />
          ))}
        </ul>
      )}
      <FailureNotice failure={failure ?? action.failure} />
    </>
  );
}
