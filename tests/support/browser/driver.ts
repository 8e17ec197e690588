/** The little that differs between browsers. Everything a test uses is built on this. */

export type BrowserKind = 'chromium' | 'firefox';
export type ColorScheme = 'light' | 'dark';

export interface DriverFrame {
  /** Runs an expression in the page's own world, whatever its CSP, and awaits the result. */
  evaluate(expression: string): Promise<unknown>;
}

export interface DriverPage extends DriverFrame {
  goto(url: string): Promise<void>;
  childFrames(): DriverFrame[];
  click(x: number, y: number): Promise<void>;
  type(text: string): Promise<void>;
  keyDown(key: string): Promise<void>;
  keyUp(key: string): Promise<void>;
  screenshot(): Promise<Uint8Array>;
  setColorScheme(scheme: ColorScheme): Promise<void>;
  resize(width: number, height: number): Promise<void>;
  bringToFront(): Promise<void>;
  isClosed(): Promise<boolean>;
  close(): Promise<void>;
}

export interface Driver {
  extensionOrigin: string;
  newPage(): Promise<DriverPage>;
  /** The one tab of a new private window. */
  newPrivatePage(): Promise<DriverPage>;
  /** The open tabs and windows whose address starts with `prefix`. A page is always the same object. */
  pagesAt(prefix: string): Promise<DriverPage[]>;
  stopBackground(): Promise<void>;
  releaseMemory?(): Promise<void>;
  /** Grants `activeTab` for the active tab, which is at `url`, as a click on the toolbar button does. */
  grantActiveTab(url: string): Promise<void>;
  close(): Promise<void>;
}

export interface DriverOptions {
  executable: string;
  extension: string;
  userDataDir: string;
  env: Record<string, string>;
  /** Lets the browser stop an idle background, as it does outside tests. Firefox always does. */
  letBackgroundIdle?: boolean;
  /** Lets the extension run in private windows, as a person can in the browser's settings. */
  allowPrivate?: boolean;
  /** Writes the browser's log, with the consoles of pages and of the extension, to `browser.log` in the profile. */
  keepLog?: boolean;
  /** Firefox preferences. Chromium ignores them. */
  prefs?: Record<string, string | number | boolean>;
}

export function adaptingOnce<Page extends object>(adapt: (page: Page) => DriverPage): (page: Page) => DriverPage {
  const adapted = new WeakMap<Page, DriverPage>();
  return (page) => {
    const known = adapted.get(page) ?? adapt(page);
    adapted.set(page, known);
    return known;
  };
}
