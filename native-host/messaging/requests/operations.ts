import {TOKEN_OPERATIONS, type TokenOperation} from '../../../core/messages/host.ts';
import type {Handler} from '../handler.ts';

function handlerOf<O extends TokenOperation>(operation: O): Handler<O> {
  return (params, context) => context.tokens.perform(operation, params, context);
}

/** Each operation goes as it is to the provider of its token. */
export const operations = Object.fromEntries(
  (Object.keys(TOKEN_OPERATIONS) as TokenOperation[]).map((operation) => [operation, handlerOf(operation)]),
) as {[O in TokenOperation]: Handler<O>};
