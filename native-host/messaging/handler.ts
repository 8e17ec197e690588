import type {HostMethod, HostParams, HostResult, HostUpdate} from '../../core/messages/host.ts';
import type {Tokens} from '../tokens/registry.ts';

export interface RequestContext<M extends HostMethod> {
  tokens: Tokens;
  /** Fires when the request has ended early: it was canceled, or the browser has gone. */
  signal: AbortSignal;
  sendUpdate(update: HostUpdate<M>): void;
  cancelRequest(id: number): void;
}

export type Handler<M extends HostMethod> = (
  params: HostParams<M>,
  context: RequestContext<M>,
) => HostResult<M> | Promise<HostResult<M>>;
