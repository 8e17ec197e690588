/** Where each browser is found, and how one is installed, on each system. */
export type System = 'linux' | 'darwin' | 'win32';

/** Linux: commands on PATH. macOS: under an Applications folder. Windows: under a programs folder. */
export interface BrowserRow extends Record<System, string[]> {
  /** As `cardsign install --browser` knows it. */
  name: string;
  title: string;
  engine: 'chrome' | 'firefox';
  /** The key under Software where `cardsign install` registers it on Windows. */
  registry: string;
}

/** In order of preference. */
export const BROWSERS: BrowserRow[] = [
  {
    name: 'chromium',
    title: 'Chromium',
    registry: 'Chromium',
    engine: 'chrome',
    linux: ['chromium', 'chromium-browser'],
    darwin: ['Chromium.app/Contents/MacOS/Chromium'],
    win32: ['Chromium/Application/chrome.exe'],
  },
  {
    name: 'chrome',
    title: 'Chrome',
    registry: 'Google\\Chrome',
    engine: 'chrome',
    linux: ['google-chrome', 'google-chrome-stable'],
    darwin: ['Google Chrome.app/Contents/MacOS/Google Chrome'],
    win32: ['Google/Chrome/Application/chrome.exe'],
  },
  {
    name: 'edge',
    title: 'Edge',
    registry: 'Microsoft\\Edge',
    engine: 'chrome',
    linux: ['microsoft-edge', 'microsoft-edge-stable'],
    darwin: ['Microsoft Edge.app/Contents/MacOS/Microsoft Edge'],
    win32: ['Microsoft/Edge/Application/msedge.exe'],
  },
  {
    name: 'brave',
    title: 'Brave',
    registry: 'Google\\Chrome',
    engine: 'chrome',
    linux: ['brave-browser', 'brave'],
    darwin: ['Brave Browser.app/Contents/MacOS/Brave Browser'],
    win32: ['BraveSoftware/Brave-Browser/Application/brave.exe'],
  },
  {
    name: 'firefox',
    title: 'Firefox',
    registry: 'Mozilla',
    engine: 'firefox',
    linux: ['firefox', 'firefox-esr'],
    darwin: ['Firefox.app/Contents/MacOS/firefox'],
    win32: ['Mozilla Firefox/firefox.exe'],
  },
];

export const BROWSER_NAMES = BROWSERS.map(({name}) => name);

interface Installer {
  tool: string;
  command: string;
  packages: Partial<Record<string, string>>;
}

export const INSTALLERS: Installer[] = [
  {tool: 'apt-get', command: 'sudo apt-get install', packages: {chromium: 'chromium', firefox: 'firefox-esr'}},
  {tool: 'dnf', command: 'sudo dnf install', packages: {chromium: 'chromium', firefox: 'firefox'}},
  {tool: 'pacman', command: 'sudo pacman -S', packages: {chromium: 'chromium', firefox: 'firefox'}},
  {tool: 'zypper', command: 'sudo zypper install', packages: {chromium: 'chromium', firefox: 'MozillaFirefox'}},
  {
    tool: 'brew',
    command: 'brew install --cask',
    packages: {chrome: 'google-chrome', edge: 'microsoft-edge', brave: 'brave-browser', firefox: 'firefox'},
  },
  {
    tool: 'winget.exe',
    command: 'winget install',
    packages: {chrome: 'Google.Chrome', edge: 'Microsoft.Edge', brave: 'Brave.Brave', firefox: 'Mozilla.Firefox'},
  },
];
