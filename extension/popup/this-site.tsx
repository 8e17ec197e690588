import type {VNode} from 'preact';
import {useEffect, useState} from 'preact/hooks';
import browser from 'webextension-polyfill';
import type {SetBlocked, SiteParams, SiteStanding, WatchSite, WatchSites} from '../../core/messages/own/sites.ts';
import {t, type MessageKey} from '../i18n/messages.ts';
import {FailureNotice} from '../own/failure-notice.tsx';
import {OpaqueSwitch} from '../own/opaque-switch.tsx';
import {SiteKeys} from '../own/site-keys.tsx';
import {useAction} from '../own/use-action.ts';
import {useWatch} from '../own/use-watch.ts';

const STANDINGS: Record<SiteStanding, {words: MessageKey; toggle?: MessageKey}> = {
  'may-ask': {words: 'siteMayAsk', toggle: 'blockSite'},
  'blocked-by-person': {words: 'siteBlockedByYou', toggle: 'siteUnblock'},
  'blocked-by-policy': {words: 'siteBlockedByPolicy'},
  insecure: {words: 'siteInsecure'},
};

/** Opening the popup is what lets it see the address (`activeTab`). Null for a tab that shows no website. */
async function activeSite(): Promise<SiteParams | null> {
  const [tab] = await browser.tabs.query({active: true, currentWindow: true});
  const origin = URL.parse(tab?.url ?? '')?.origin;
  return tab && origin?.startsWith('http') ? {origin, isPrivate: tab.incognito} : null;
}

function Standing({site}: {site: SiteParams}): VNode {
  const {value, failure} = useWatch<WatchSite>('watchSite', site);
  const sites = useWatch<WatchSites>('watchSites', {isPrivate: site.isPrivate});
  const summary = sites.value?.find(({origin}) => origin === site.origin);
  const action = useAction();
  const standing = value && STANDINGS[value];
  return (
    <>
      <div class="rows">
        <div>
          <h3 dir="ltr">{site.origin}</h3>
          <p class="muted" role="status">
            {standing && t(standing.words)}
          </p>
          {standing?.toggle && (
            <button
              type="button"
              class="link-button"
              onClick={() => action.run<SetBlocked>('setBlocked', {site, blocked: value === 'may-ask'})}
            >
              {t(standing.toggle)}
            </button>
          )}
          {value === 'may-ask' && <OpaqueSwitch site={site} action={action} />}
          {summary && <SiteKeys summary={summary} action={action} />}
        </div>
      </div>
      <FailureNotice failure={failure ?? sites.failure ?? action.failure} />
    </>
  );
}

export function ThisSite(): VNode | null {
  const [site, setSite] = useState<SiteParams | null>();
  useEffect(() => void activeSite().then(setSite), []);
  if (site === undefined) return null;
  return site ? <Standing site={site} /> : <p class="muted">{t('siteNone')}</p>;
}
