/** Between the host and a module's process. One call is open at a time, so messages need no ids. */
import type {HostFailure, HostParams, ProviderProblem, TokenOperation} from '../../../core/messages/host.ts';

export type WorkerCall =
  {type: 'list'; afresh: boolean} | {type: 'perform'; operation: TokenOperation; params: HostParams<TokenOperation>};

export type WorkerRequest = WorkerCall | {type: 'cancel'};

export type WorkerReply =
  | {type: 'update'; update: unknown}
  | {type: 'done'; result: unknown}
  /** The call was not begun, and needs a new process. */
  | {type: 'spent'}
  | {type: 'failed'; failure: HostFailure; kind?: ProviderProblem['kind']};

export interface CallListener {
  signal: AbortSignal;
  sendUpdate(update: unknown): void;
}
