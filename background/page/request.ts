import type * as v from 'valibot';
import type {PageMethod} from '../../core/messages/channel.ts';
import {parseMessage} from '../../core/messages/parse.ts';
import type {Dialog} from '../consent/dialog.ts';
import type {Services} from '../services.ts';
import type {Policy} from '../sites/policy.ts';
import type {Caller} from './caller.ts';

export interface RequestContext extends Services {
  caller: Caller;
  policy: Policy;
  /** Fires, with a CardsignError, when the page aborts, leaves or runs out of time. */
  signal: AbortSignal;
  /** Ends the request with a TimeoutError after this long. */
  limitTime(ms: number | undefined): void;
  /** Sends the page news before the reply. Absent where the caller cannot listen. */
  sendUpdate?: (update: unknown) => void;
  /** The window that opened while the request's data was read. */
  openDialog?: Dialog;
}

export interface PageRequest {
  method: string;
  handle(unverifiedParams: unknown, context: RequestContext): Promise<unknown>;
}

/** Each file in background/requests/ exports one of these as `request`. */
export function defineRequest<Method extends PageMethod>(
  method: Method['name'],
  schema: v.GenericSchema<unknown, Method['params']>,
  handle: (params: Method['params'], context: RequestContext) => Promise<Method['result']>,
): PageRequest {
  return {method, handle: (unverifiedParams, context) => handle(parseMessage(schema, unverifiedParams), context)};
}
