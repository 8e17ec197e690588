import type {SignParams, Token} from '../../core/messages/host.ts';

export interface SignListener {
  signal: AbortSignal;
  onSignature(index: number, signature: Uint8Array): void;
}

/** A source of tokens: one PKCS#11 module, or the software token. Failures are CardsignErrors or PinErrors. */
export interface TokenProvider {
  readonly name: string;
  /** The tokens present now. Needs no PIN, and is cheap enough to poll while nothing changes. */
  list(): Promise<Token[]>;
  /** Checks that the token still holds the key, checks the PIN, signs each input in order and forgets the PIN. */
  sign(params: SignParams, listener: SignListener): Promise<void>;
  close(): Promise<void>;
}
