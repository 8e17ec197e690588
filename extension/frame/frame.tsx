import type {ComponentChildren, VNode} from 'preact';
import {useLayoutEffect} from 'preact/hooks';
import type {Site, WindowAction} from '../../core/messages/window.ts';
import {t} from '../i18n/messages.ts';
import {isCardsign, SiteHeader} from './site-header.tsx';
import './frame.css';

interface FrameProps {
  title: string;
  /** The words before the origin. */
  lead: string;
  site: Site;
  send: (action: WindowAction) => void;
  /** `enabled` must include `useArmed`. */
  approve: {label: string; enabled: boolean; run: () => void};
  /** Stays in sight above the buttons. */
  pinned?: ComponentChildren;
  children: ComponentChildren;
}

/** What every prompt has: who asks at the top, the answers at the bottom. */
export function Frame({title, lead, site, send, approve, pinned, children}: FrameProps): VNode {
  useLayoutEffect(() => {
    document.title = `${title} – ${t('extensionName')}`;
  }, [title]);

  return (
    <div class="frame">
      <SiteHeader lead={lead} site={site} />
      <main class="frame-body">{children}</main>
      <footer class="frame-footer">
        {pinned}
        <div class="frame-actions">
          <button type="button" class="button primary" disabled={!approve.enabled} onClick={approve.run}>
            {approve.label}
          </button>
          <button type="button" class="button" onClick={() => send({type: 'cancel'})}>
            {t('cancel')}
          </button>
          {!isCardsign(site.origin) && (
            <button type="button" class="link-button quiet" onClick={() => send({type: 'block'})}>
              {t('blockSite')}
            </button>
          )}
        </div>
      </footer>
    </div>
  );
}
