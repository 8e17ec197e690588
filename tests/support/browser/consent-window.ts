import type {Control, Name} from './controls.ts';
import {Tab} from './tab.ts';
import {waitFor} from './wait.ts';

/** The window that asks the person. */
export class ConsentWindow extends Tab {
  /** The rows of the list of keys, once there is one. */
  keys(): Promise<Control[]> {
    return waitFor('the list of keys', async () => {
      const keys = await this.controls('radio');
      return keys.length > 0 && keys;
    });
  }

  async choose(name: Name): Promise<void> {
    await waitFor(`${String(name)} to be chosen`, async () => {
      await this.click(name, 'radio');
      return (await this.control(name, 'radio')).checked;
    });
  }

  typePin(pin: string): Promise<void> {
    return this.fill(/^PIN$/, pin);
  }

  /** Presses a button as soon as it is enabled. */
  press(name: Name): Promise<void> {
    return this.click(name, 'button');
  }

  /** Signs with the chosen key, and waits for the window to go. */
  async approve(pin: string): Promise<void> {
    await this.typePin(pin);
    await this.press(/^Sign$/);
    await waitFor('the window to close after Sign', async () => {
      if (await this.isClosed()) return true;
      throw new Error(`it says ${JSON.stringify(await this.text())}`);
    });
  }

  async cancel(): Promise<void> {
    await this.press(/^Cancel$/);
    await this.closed();
  }
}
