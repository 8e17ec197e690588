/**
 * How a page reaches the background. Each call has a channel of its own, so calls cannot mix and the end of the
 * channel is the end of the call. This file holds no schema, because it is injected into every page.
 */
import type {Failure} from '../errors.ts';

/** The page script hands the bridge one end of a MessageChannel in a MessageEvent of this type. */
export const CALL_EVENT = 'cardsign:call';

/** A blocking call and its reply cross as JSON in CustomEvents, since a blocked page gets no message. */
export const BLOCKING_EVENTS = {call: 'cardsign:blocking-call', reply: 'cardsign:blocking-reply'} as const;

/** The bridge names its runtime port after what only it can see. The name can narrow the origin's rights, never widen them. */
export const PAGE_PORTS = {
  plain: 'page',
  insecure: 'page:insecure',
  embedded: 'page:embedded',
} as const;

/** Ties the page script's call to the background's handler. */
export interface PageMethod<Name extends string = string, Params = unknown, Result = unknown> {
  name: Name;
  params: Params;
  result: Result;
}

export type PageMessage = {type: 'call'; method: string; params: unknown} | {type: 'abort'};

/** A call that listens gets any number of these before its reply. */
export interface PageUpdate {
  type: 'update';
  update: unknown;
}

export type PageReply = {type: 'result'; value: unknown} | {type: 'error'; error: Failure};

/** What the bridge sends for a page that waits. `marker` is a random UUID. */
export interface BlockingCall {
  type: 'blocking';
  marker: string;
  call: unknown;
}

export type BlockedUpdate = PageReply | {type: 'holding'};

/** Firefox's marker is of the page's own origin, which the usual `connect-src` allows. */
export function heldMarkerUrl(origin: string, marker: string): string {
  return `${origin}/.well-known/cardsign/${marker}`;
}

/** Chromium's names port 0, which it refuses to connect to: unless a rule redirects the request, it just fails. */
export function polledMarkerUrl(origin: string, marker: string): string {
  return heldMarkerUrl(origin.replace(/(:\d+)?$/, ':0'), marker);
}
