import type {Runtime} from 'webextension-polyfill';
import {CardsignError} from '../../core/errors.ts';
import {PAGE_PORTS} from '../../core/messages/channel.ts';
import type {SiteParams} from '../../core/messages/own/sites.ts';
import type {Site} from '../../core/messages/window.ts';
import {isSecureOrigin} from '../../core/origins.ts';
import {allowsFrame, allowsOrigin, blocksOrigin, type Policy} from '../sites/policy.ts';

/** Who is calling, by the browser's word alone. */
export interface Caller {
  site: Site;
  tabId: number;
  windowId?: number;
  isPrivate: boolean;
}

type Sender = Runtime.MessageSender & {origin?: string; documentLifecycle?: string};

/** Trust rule 1. Throws a SecurityError for a caller that may not use Cardsign at all. */
export function admitCaller(port: Pick<Runtime.Port, 'name' | 'sender'>, policy: Policy): Caller {
  const {origin, tab, frameId, documentLifecycle = 'active'}: Sender = port.sender ?? {};
  if (!origin || origin === 'null') {
    throw new CardsignError('insecure-origin', 'A sandboxed or otherwise opaque origin cannot use Cardsign.');
  }
  if (!isSecureOrigin(origin) || port.name === PAGE_PORTS.insecure) {
    throw new CardsignError(
      'insecure-origin',
      `Cardsign needs a secure context (HTTPS or localhost); this page of ${origin} is not one.`,
    );
  }
  if (tab?.id === undefined || documentLifecycle !== 'active') {
    throw new CardsignError('frame-not-allowed', 'Only a page that is shown in a tab can use Cardsign.');
  }

  const caller = {tabId: tab.id, windowId: tab.windowId, isPrivate: tab.incognito};
  const topOrigin = frameId === 0 ? origin : URL.parse(tab.url ?? '')?.origin;
  if (!allowsOrigin(policy, origin) || (topOrigin && isSecureOrigin(topOrigin) && blocksOrigin(policy, topOrigin))) {
    throw new CardsignError(
      'origin-not-allowed',
      `The administrator's policy does not let ${origin} use Cardsign here.`,
    );
  }
  if (topOrigin === origin && port.name === PAGE_PORTS.plain) return {...caller, site: {origin}};
  if (topOrigin && isSecureOrigin(topOrigin) && allowsFrame(policy, origin, topOrigin)) {
    return {...caller, site: {origin, topOrigin}};
  }
  throw new CardsignError(
    'frame-not-allowed',
    `A frame of ${origin} inside a page of another origin can use Cardsign only where the allowedFrames policy names it.`,
  );
}

/** A site as ordinary windows, or private ones, know it. */
export type Visitor = Pick<Caller, 'site' | 'isPrivate'>;

/** The visitor that one of the extension's own pages names. */
export function visitorOf({origin, isPrivate}: SiteParams): Visitor {
  return {site: {origin}, isPrivate};
}

/** Keys what is remembered of a caller, so that a private window shares nothing with an ordinary one. */
export function scopeOf({site, isPrivate}: Visitor): string {
  return isPrivate ? `private ${site.origin}` : site.origin;
}

export function originOfScope(scope: string): string {
  return scope.replace(/^private /, '');
}

export function isPrivateScope(scope: string): boolean {
  return scope.startsWith('private ');
}
