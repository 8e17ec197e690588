import type {VNode} from 'preact';
import type {SetOpaqueFiles, SiteParams, WatchOpaqueFiles} from '../../core/messages/own/sites.ts';
import {t} from '../i18n/messages.ts';
import {FailureNotice} from './failure-notice.tsx';
import type {Action} from './use-action.ts';
import {useWatch} from './use-watch.ts';
import './opaque-switch.css';

/** Whether a site may ask for a signature over a file that the window cannot show. */
export function OpaqueSwitch({site, action}: {site: SiteParams; action: Action}): VNode {
  const {value: allowedBy, failure} = useWatch<WatchOpaqueFiles>('watchOpaqueFiles', site);
  const isAllowed = allowedBy === 'person' || allowedBy === 'policy';
  return (
    <div class="opaque-switch">
      <label>
        <input
          type="checkbox"
          aria-label={t('opaqueAllowNamed', site.origin)}
          checked={isAllowed}
          disabled={!allowedBy || allowedBy === 'policy'}
          onChange={(event) =>
            action.run<SetOpaqueFiles>('setOpaqueFiles', {site, allowed: event.currentTarget.checked})
          }
        />
        {t('opaqueAllow')}
      </label>
      {isAllowed && <p class="muted">{t(allowedBy === 'policy' ? 'opaqueByPolicy' : 'opaqueAllowed')}</p>}
      <FailureNotice failure={failure} />
    </div>
  );
}
