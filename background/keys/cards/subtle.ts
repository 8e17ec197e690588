import type {Bytes} from '../../../core/encoding/bytes.ts';
import type {RequestContext} from '../../page/request.ts';
import type {PrivateOperation} from '../source.ts';
import {agree, decrypt} from './decrypt.ts';
import {grantedCardKey} from './granted-key.ts';
import {sign} from './sign.ts';

/** Uses a granted card key once, after a window that says what for. */
export async function performWithCard(
  keyId: string,
  operation: PrivateOperation,
  context: RequestContext,
): Promise<Bytes> {
  const key = await grantedCardKey(context.caller, keyId);
  switch (operation.method) {
    case 'sign':
      return sign(key, operation, context);
    case 'decrypt':
      return decrypt(key, operation, context);
    case 'deriveBits':
      return agree(key, operation.peer, context);
  }
}
