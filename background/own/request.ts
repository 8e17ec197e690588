import type * as v from 'valibot';
import type {Tabs} from 'webextension-polyfill';
import type {OwnMethod} from '../../core/messages/own/channel.ts';
import {parseMessage} from '../../core/messages/parse.ts';
import type {Services} from '../services.ts';

export interface OwnContext<Update = unknown> extends Services {
  /** Absent for the toolbar popup. */
  tab?: Tabs.Tab;
  /** Fires when the page ends the call or is closed. */
  signal: AbortSignal;
  update: (update: Update) => void;
}

export interface OwnRequest {
  method: string;
  handle(unverifiedParams: unknown, context: OwnContext): Promise<unknown>;
}

/** Each file in background/own/requests/ exports one of these as `request`. */
export function defineOwnRequest<Method extends OwnMethod>(
  method: Method['name'],
  schema: v.GenericSchema<unknown, Method['params']>,
  handle: (params: Method['params'], context: OwnContext<Method['update']>) => Promise<Method['result']>,
): OwnRequest {
  return {method, handle: (unverifiedParams, context) => handle(parseMessage(schema, unverifiedParams), context)};
}
