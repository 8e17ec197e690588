import type {VNode} from 'preact';
import type {WatchBlocks} from '../../core/messages/own/sites.ts';
import {formatDate} from '../i18n/format.ts';
import {t} from '../i18n/messages.ts';
import {FailureNotice} from '../own/failure-notice.tsx';
import {useBlocking} from '../own/use-blocking.ts';
import {useWatch} from '../own/use-watch.ts';

export function BlockedSites(): VNode {
  const {value: sites, failure} = useWatch<WatchBlocks>('watchBlocks', null);
  const blocking = useBlocking();
  return (
    <>
      <p class="muted" role="status">
        {sites && t(sites.length > 0 ? 'blockedSome' : 'blockedNone')}
      </p>
      {sites && sites.length > 0 && (
        <ul class="rows">
          {sites.map((site) => (
            <li key={site.origin} class="row">
              <div>
                <h3 dir="ltr">{site.origin}</h3>
                <p class="muted">{t('blockedOn', formatDate(site.blockedAt))}</p>
              </div>
              <button
                type="button"
                class="button"
                aria-label={t('unblockNamed', site.origin)}
                onClick={() => blocking.setBlocked(site, false)}
              >
                {t('unblock')}
              </button>
            </li>
          ))}
        </ul>
      )}
      <FailureNotice failure={failure ?? blocking.failure} />
    </>
  );
}
