import browser, {type Runtime} from 'webextension-polyfill';
import {WELCOME_PAGE} from '../core/messages/own/channel.ts';
import {loadPolicy} from './sites/policy.ts';

export async function welcome({reason}: Runtime.OnInstalledDetailsType): Promise<void> {
  if (reason !== 'install') return;
  const policy = await loadPolicy().catch(() => undefined);
  if (!policy?.showWelcomePage) return;
  // Only a person who has just installed it expects a page; an install by policy or by a tool must not take the focus.
  const {installType} = await browser.management.getSelf();
  await browser.tabs.create({url: browser.runtime.getURL(WELCOME_PAGE), active: installType === 'normal'});
}
