import type {KeyUseState, Prompt, WindowAction} from '../../core/messages/window.ts';

export interface ScreenProps<Kind extends Prompt['kind']> {
  prompt: Extract<Prompt, {kind: Kind}> & {kind: Kind};
  state: KeyUseState;
  send: (action: WindowAction) => void;
}
