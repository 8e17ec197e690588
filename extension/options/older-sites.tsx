import type {VNode} from 'preact';
import type {WatchPolicy} from '../../core/messages/own/sites.ts';
import {t} from '../i18n/messages.ts';
import {useWatch} from '../own/use-watch.ts';
import {Switch} from './switch.tsx';

/** The Netscape and Mozilla API. A policy that turns it off leaves the person no switch. */
export function OlderSites(): VNode {
  const {value: policy} = useWatch<WatchPolicy>('watchPolicy', null);
  const isForbidden = policy && 'legacyApi' in policy && !policy.legacyApi;
  return (
    <>
      {isForbidden ? <p>{t('legacyOffByPolicy')}</p> : <Switch name="legacyApi" label={t('legacySwitch')} />}
      <p class="muted">{t('legacyAbout')}</p>
    </>
  );
}
