/** A person who keeps approving a window whose rows, fields and buttons may come and go at any moment. */
import {setTimeout as sleep} from 'node:timers/promises';
import type {ConsentWindow} from '../support/browser/index.ts';

export interface Intent {
  /** The source of a pattern for the row to choose. Without it, the window's own choice stands. */
  row?: string;
  pin: string;
}

export interface Sight {
  /** `armed`: the PIN is in, and the approving button is enabled and has the focus. */
  state: 'waiting' | 'typed' | 'armed';
  text: string;
}

/** Runs in the window, since polling from outside would cost more than the round itself. */
async function fillIn({row, pin}: Intent): Promise<Sight> {
  const all = (selector: string): HTMLInputElement[] => [...document.querySelectorAll<HTMLInputElement>(selector)];
  function advance(): Sight['state'] {
    const radio = all('[type=radio]:enabled').find(({labels}) =>
      new RegExp(row ?? '', 's').test(labels![0]!.textContent),
    );
    if (row && !radio?.checked) {
      radio?.click();
      return 'waiting';
    }
    const fields = all('[type=password]:enabled:read-write');
    const unfilled = fields.find(({value}) => value !== pin);
    if (unfilled) {
      unfilled.focus();
      unfilled.select();
      document.execCommand('insertText', false, pin);
      return 'typed';
    }
    const button = all('button:enabled:not([aria-disabled=true])').find((each) =>
      /^(Sign|Allow)$/.test(each.textContent),
    );
    if (!button || fields.length === 0) return 'waiting';
    button.focus();
    return 'armed';
  }
  let state = advance();
  for (let looks = 0; state === 'waiting' && looks < 20; looks++) {
    await new Promise((resolve) => setTimeout(resolve, 50));
    state = advance();
  }
  return {state, text: document.body.innerText};
}

/** Takes the next step short of approving. Gives nothing if the window has gone. */
export async function attend(window: ConsentWindow, intent: Intent): Promise<Sight | undefined> {
  const seeing = window.evaluate(fillIn, intent).catch(() => undefined);
  // Firefox never answers for a window that closes meanwhile.
  for (;;) {
    const sight = await Promise.race([seeing, sleep(1000, 'late' as const, {ref: false})]);
    if (sight !== 'late') return sight;
    if (await window.isClosed()) return undefined;
  }
}
