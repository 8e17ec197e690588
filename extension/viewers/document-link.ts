import {createContext} from 'preact';
import {useContext} from 'preact/hooks';
import type {WindowAction} from '../../core/messages/window.ts';
import type {PadesPlan} from '../../core/pdf/plan.ts';

/** What a viewer says to the background about its document, on whichever screen it is. */
interface Link {
  unlock: (index: number, password: string) => Promise<PadesPlan>;
  onUnlocked: (index: number, pades: PadesPlan) => void;
  refuse: (index: number, cause: string) => void;
}

export const DocumentLink = createContext<Link | undefined>(undefined);

export function useDocumentLink(): Link {
  const link = useContext(DocumentLink);
  if (!link) throw new Error('A document is shown outside the consent window.');
  return link;
}

export function linkDocuments(send: (action: WindowAction) => void): Link {
  const plans = new Map<number, PromiseWithResolvers<PadesPlan>>();
  return {
    unlock(index, password): Promise<PadesPlan> {
      const plan = plans.get(index) ?? Promise.withResolvers<PadesPlan>();
      if (!plans.has(index)) send({type: 'unlock', index, password});
      plans.set(index, plan);
      return plan.promise;
    },
    onUnlocked: (index, pades) => plans.get(index)?.resolve(pades),
    refuse: (index, cause) => send({type: 'unshowable', index, cause}),
  };
}
