import type {Inventory, TokenAccess} from '../../core/messages/host.ts';
import type {Approval, DocumentChoices, KeyOffer, Prompt} from '../../core/messages/window.ts';
import type {RequestContext} from '../page/request.ts';
import {Conversation} from './conversation.ts';
import type {Dialog} from './dialog.ts';
import {explainDismissal} from './key-use-state.ts';

/** A row of the window, and what approving it does. */
export interface Option<Result> {
  offer: KeyOffer;
  /** Runs once for each approval. If it fails, the window says why and the person may approve again. */
  perform: (access: TokenAccess, signal: AbortSignal, choices: DocumentChoices[]) => Promise<Result>;
}

type ListOptions<Result> = (inventory: Inventory) => Promise<Option<Result>[]>;

/** As `useKey`, for a window whose rows need not be keys with certificates: a token to write to, for one. */
export function useOffer<Result>(context: RequestContext, prompt: Prompt, list: ListOptions<Result>): Promise<Result> {
  return context.dialogs.ask(context, prompt, (dialog) => offerIn(context, dialog, list));
}

/** The same in a window that is open already, and may stay open afterwards. */
export function offerIn<Result>({host}: RequestContext, dialog: Dialog, list: ListOptions<Result>): Promise<Result> {
  const conversation = new Conversation<Option<Result>, Result>(dialog);
  dialog.onApproval = conversation.listener(
    async ({offer: id, pin, confirmedLastTry, choices = []}: Approval, options) => {
      const option = options.find(({offer}) => offer.id === id);
      if (!option || option.offer.unsuitable) {
        conversation.refuse(option ? 'no-usable-key' : 'card-removed');
        return;
      }
      const token = option.offer.token.id;
      await conversation.attempt(token, () => option.perform({token, pin, confirmedLastTry}, dialog.signal, choices));
    },
  );
  return conversation.hold(host, {list, explain: explainDismissal});
}
