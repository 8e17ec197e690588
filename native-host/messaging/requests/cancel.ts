import type {Handler} from '../handler.ts';

/** Canceling a request that has ended is no error: the two messages may have crossed. */
export const cancel: Handler<'cancel'> = ({request}, context) => {
  context.cancelRequest(request);
  return {};
};
