import {mkdir, writeFile} from 'node:fs/promises';
import {dirname} from 'node:path';
import {hasMissed, takeAim} from './aim.ts';
import {findControl, readControls, type Control, type Name} from './controls.ts';
import type {ColorScheme, DriverPage} from './driver.ts';
import {Frame} from './frame.ts';
import {waitFor} from './wait.ts';

/** A tab or window, worked with real mouse and keyboard events. */
export class Tab extends Frame {
  readonly #page: DriverPage;

  constructor(page: DriverPage) {
    super(page);
    this.#page = page;
  }

  goto(url: string): Promise<void> {
    return this.#page.goto(url);
  }

  /** The iframe, at any depth, whose address starts with `prefix`, once it has loaded. */
  frame(prefix: string): Promise<Frame> {
    const isIt = (start: string): boolean => location.href.startsWith(start) && document.readyState === 'complete';
    return waitFor(`a frame at ${prefix}`, async () => {
      for (const frame of this.#page.childFrames().map((child) => new Frame(child))) {
        if (await frame.evaluate(isIt, prefix)) return frame;
      }
      return undefined;
    });
  }

  /** The visible controls as they are now, in document order. */
  async controls(role?: string): Promise<Control[]> {
    return (await this.evaluate(readControls)).filter((control) => role === undefined || control.role === role);
  }

  /** Waits for a control to be there, enabled or not. */
  control(name: Name, role?: string): Promise<Control> {
    return waitFor(`the control ${String(name)}`, async () => findControl(await this.controls(), name, role));
  }

  /** Clicks a control once it is there, enabled and not covered. */
  async click(name: Name, role?: string): Promise<void> {
    await this.#page.bringToFront();
    const {x, y} = await waitFor(`${String(name)} to be clickable`, async () => {
      const controls = await this.controls();
      const control = findControl(controls, name, role);
      if (!control?.enabled) throw new Error(`the controls are ${JSON.stringify(controls)}`);
      const index = controls.indexOf(control);
      const scrolledTo = await this.evaluate<[], Control | undefined>(
        `((control) => (control?.point && (${takeAim})(control.point.x, control.point.y), control))((${readControls})(${index})[${index}])`,
      );
      return scrolledTo?.name === control.name && scrolledTo.enabled && scrolledTo.point;
    });
    await this.#mayClose(this.#page.click(x, y));
    let missed = false;
    // A click that hit may have closed or left the page.
    await this.#mayClose(
      this.evaluate(hasMissed).then(
        (answer) => void (missed = answer),
        () => undefined,
      ),
    );
    if (missed) await this.click(name, role);
  }

  /** Replaces what a field holds. */
  async fill(name: Name, text: string, role?: string): Promise<void> {
    await waitFor(`${String(name)} to take the focus`, async () => {
      if (findControl(await this.controls(), name, role)?.focused) return true;
      await this.click(name, role);
      return false;
    });
    await this.evaluate(() => (document.activeElement as HTMLInputElement).select());
    await (text ? this.type(text) : this.pressKey('Backspace'));
  }

  /** Types into whatever has the focus. */
  type(text: string): Promise<void> {
    return this.#page.type(text);
  }

  /** Presses a key or a chord: `Enter`, `ArrowDown`, `Shift+Tab`. */
  async pressKey(chord: string): Promise<void> {
    const keys = chord.split('+');
    for (const key of keys) await this.#mayClose(this.#page.keyDown(key));
    for (const key of keys.reverse()) await this.#mayClose(this.#page.keyUp(key));
  }

  /** Waits for a `role="alert"` with any text, or with the expected text, and gives that text. */
  alert(expected = /\S/): Promise<string> {
    return waitFor(`an alert like ${String(expected)}`, async () => {
      const alerts = await this.evaluate(() =>
        [...document.querySelectorAll<HTMLElement>('[role=alert]')].map((alert) => alert.innerText),
      );
      const found = alerts.find((text) => expected.test(text));
      if (found === undefined) throw new Error(`the alerts are ${JSON.stringify(alerts)}`);
      return found;
    });
  }

  /** In Firefox this holds for the whole browser. */
  async setColorScheme(scheme: ColorScheme): Promise<void> {
    await this.#page.setColorScheme(scheme);
    const query = `(prefers-color-scheme: ${scheme})`;
    await waitFor(`the ${scheme} scheme`, () => this.evaluate((media) => matchMedia(media).matches, query));
  }

  resize(width: number, height: number): Promise<void> {
    return this.#page.resize(width, height);
  }

  async screenshot(path: string): Promise<void> {
    await mkdir(dirname(path), {recursive: true});
    await writeFile(path, await this.#page.screenshot());
  }

  bringToFront(): Promise<void> {
    return this.#page.bringToFront();
  }

  isClosed(): Promise<boolean> {
    return this.#page.isClosed();
  }

  async close(): Promise<void> {
    if (!(await this.isClosed())) await this.#mayClose(this.#page.close());
    await this.closed();
  }

  async closed(): Promise<void> {
    await waitFor('the window to close', () => this.isClosed());
  }

  /** Input that closes its window may fail, or never be acknowledged. */
  async #mayClose(action: Promise<void>): Promise<void> {
    let done = false;
    let failure: Error | undefined;
    action.then(
      () => (done = true),
      (error: Error) => (failure = error),
    );
    await waitFor('the browser to take the input', async () => {
      if (done || (await this.isClosed())) return true;
      if (failure) throw failure;
      return false;
    });
  }
}
