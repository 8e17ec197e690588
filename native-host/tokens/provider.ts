import type {HostParams, HostResult, HostUpdate, Token, TokenOperation} from '../../core/messages/host.ts';

export interface OperationListener<O extends TokenOperation> {
  signal: AbortSignal;
  sendUpdate(update: HostUpdate<O>): void;
}

/** Checks that the token is still the one named, checks the PIN, does the work and forgets the PIN. */
export type Perform = <O extends TokenOperation>(
  operation: O,
  params: HostParams<O>,
  listener: OperationListener<O>,
) => Promise<HostResult<O>>;

/** How one kind of provider does each operation. A new operation does not compile until it has its rows. */
export type OperationTable<Context extends unknown[] = []> = {
  [O in TokenOperation]: (
    params: HostParams<O>,
    listener: OperationListener<O>,
    ...context: Context
  ) => Promise<HostResult<O>>;
};

/** A source of tokens: one PKCS#11 module, or the software token. Failures are CardsignErrors or PinErrors. */
export interface TokenProvider {
  readonly name: string;
  /** The tokens present now. Needs no PIN, and is cheap enough to poll while nothing changes. */
  list(): Promise<Token[]>;
  /** Has the next listing read the tokens anew: a module does not see what another program writes to a card. */
  forget?(): void;
  perform: Perform;
  close(): Promise<void>;
}
