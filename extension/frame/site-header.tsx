import type {VNode} from 'preact';
import type {Site} from '../../core/messages/window.ts';
import {Notice} from '../design/notice.tsx';
import {t} from '../i18n/messages.ts';

const LONG_ORIGIN = 60;
const PUNYCODE_LABEL = /[/.]xn--/;

/** True for the test signature, which no site asks for. */
export function isCardsign(origin: string): boolean {
  return origin === location.origin;
}

/** Wraps and is never cut short: the end of a host name is the part that tells whose it is. */
function Origin({origin}: {origin: string}): VNode {
  if (isCardsign(origin)) return <span class="origin">{t('extensionName')}</span>;
  const hostStart = origin.indexOf('//') + 2;
  const portStart = /:\d+$/.exec(origin)?.index ?? origin.length;
  return (
    <span class={origin.length > LONG_ORIGIN ? 'origin origin-long' : 'origin'} dir="ltr">
      <span class="origin-scheme">{origin.slice(0, hostStart)}</span>
      {origin.slice(hostStart, portStart)}
      <wbr />
      {origin.slice(portStart)}
    </span>
  );
}

export function SiteHeader({lead, site}: {lead: string; site: Site}): VNode {
  const hasPunycode = [site.origin, site.topOrigin ?? ''].some((origin) => PUNYCODE_LABEL.test(origin));
  return (
    <header class="frame-header">
      <div class="site">
        <img src="/icons/128.png" width={40} height={40} alt={t('extensionName')} />
        <div>
          <h1>
            <span class="site-lead">{lead}</span> <Origin origin={site.origin} />
          </h1>
          {site.topOrigin && (
            <p class="site-top">
              <span class="muted">{t('embeddedIn')}</span> <Origin origin={site.topOrigin} />
            </p>
          )}
        </div>
      </div>
      {hasPunycode && <Notice tone="warning">{t('lookalikeWarning')}</Notice>}
    </header>
  );
}
