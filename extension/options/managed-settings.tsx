import type {VNode} from 'preact';
import type {PolicySummary, WatchPolicy} from '../../core/messages/own/sites.ts';
import {Notice} from '../design/notice.tsx';
import {Untrusted} from '../design/untrusted.tsx';
import {t, type MessageKey} from '../i18n/messages.ts';
import {FailureNotice} from '../own/failure-notice.tsx';
import {useWatch} from '../own/use-watch.ts';

const unlessEmpty = (entries: string[]): string[] | undefined => (entries.length > 0 ? entries : undefined);

/** Each gives its entries, or nothing where it has no effect. */
const SETTINGS: [MessageKey, (policy: PolicySummary) => string[] | undefined][] = [
  ['policyAllowedOrigins', (policy): string[] | undefined => policy.allowedOrigins],
  ['policyBlockedOrigins', (policy): string[] | undefined => unlessEmpty(policy.blockedOrigins)],
  ['policyAllowedIssuers', (policy): string[] | undefined => policy.allowedIssuers],
  [
    'policyAllowedFrames',
    (policy): string[] | undefined =>
      unlessEmpty(policy.allowedFrames.map(({frame, top}) => `${frame} ${t('embeddedIn')} ${top}`)),
  ],
  ['policyOpaqueFileOrigins', (policy): string[] | undefined => unlessEmpty(policy.opaqueFileOrigins)],
  ['policySha1Origins', (policy): string[] | undefined => unlessEmpty(policy.sha1Origins)],
  ['legacyHeading', (policy): string[] | undefined => (policy.legacyApi ? undefined : [t('legacyOffByPolicy')])],
];

function Setting({name, entries}: {name: MessageKey; entries: string[]}): VNode {
  return (
    <div>
      <h3>{t(name)}</h3>
      <ul class="muted">
        {(unlessEmpty(entries) ?? [t('policyEmptyList')]).map((entry) => (
          <li key={entry}>
            <Untrusted text={entry} />
          </li>
        ))}
      </ul>
    </div>
  );
}

export function ManagedSettings(): VNode {
  const {value: policy, failure} = useWatch<WatchPolicy>('watchPolicy', null);
  if (!policy) return <FailureNotice failure={failure} />;
  if ('fault' in policy) {
    return (
      <Notice tone="error">
        {t('policyFault')} <Untrusted text={policy.fault} />
      </Notice>
    );
  }
  const settings = SETTINGS.flatMap(([name, read]) => {
    const entries = read(policy);
    return entries ? [<Setting key={name} name={name} entries={entries} />] : [];
  });
  return settings.length > 0 ? <div class="rows">{settings}</div> : <p class="muted">{t('policyNone')}</p>;
}
