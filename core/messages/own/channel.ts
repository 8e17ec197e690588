/** How the extension's own pages reach the background. Each call has a port of its own, and ends with it. */
import * as v from 'valibot';
import type {Failure} from '../../errors.ts';
import type {PinStatus} from '../host.ts';

export const OWN_PORT = 'own-page';

export const WELCOME_PAGE = 'welcome/index.html';

/** Ties a page's call to the background's handler. A method with updates sends them until it ends or its port does. */
export interface OwnMethod<Name extends string = string, Params = unknown, Result = unknown, Update = unknown> {
  name: Name;
  params: Params;
  result: Result;
  update: Update;
}

export const OwnMessage = v.variant('type', [
  v.strictObject({type: v.literal('call'), method: v.string(), params: v.unknown()}),
  v.strictObject({type: v.literal('ping')}),
]);
export type OwnMessage = v.InferOutput<typeof OwnMessage>;

export interface OwnFailure extends Failure {
  /** The PIN's state after a PIN failure. */
  pin?: PinStatus;
}

export type OwnReply<Method extends OwnMethod = OwnMethod> =
  | {type: 'update'; update: Method['update']}
  | {type: 'result'; value: Method['result']}
  | {type: 'error'; error: OwnFailure};
