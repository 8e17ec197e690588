import type {Handler} from '../handler.ts';

export const watch: Handler<'watch'> = async (_params, context) => {
  await context.tokens.watch({signal: context.signal, onInventory: (inventory) => context.sendUpdate(inventory)});
  return {};
};
