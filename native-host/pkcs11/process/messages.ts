/** Between the host and a module's process. One call is open at a time, so messages need no ids. */
import type {HostFailure, ProviderProblem, SignParams, Token} from '../../../core/messages/host.ts';

export type WorkerCall = {type: 'list'} | {type: 'sign'; params: SignParams};

export type WorkerRequest = WorkerCall | {type: 'cancel'};

export type WorkerReply =
  | {type: 'signature'; index: number; signature: string}
  | {type: 'done'; tokens?: Token[]}
  | {type: 'failed'; failure: HostFailure; kind?: ProviderProblem['kind']};
