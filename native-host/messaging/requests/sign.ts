import {toBase64} from '../../../core/encoding/base64.ts';
import type {Handler} from '../handler.ts';

export const sign: Handler<'sign'> = async (params, context) => {
  await context.tokens.sign(params, {
    signal: context.signal,
    onSignature: (index, signature) => context.sendUpdate({index, signature: toBase64(signature)}),
  });
  return {};
};
