/** Where each browser looks for native messaging hosts. */

export type Family = 'chromium' | 'firefox';

interface Folders {
  /** The browser's own folder, relative to the person's home. */
  user: string;
  /** The folder of manifests for all users. */
  system: string;
}

export interface Browser {
  title: string;
  family: Family;
  /** Names on the PATH, or full paths: they show a browser that has never been started. */
  programs: string[];
  linux: Folders;
  darwin: Folders;
  /** Under HKCU\Software or HKLM\Software. */
  registry: string;
  /** The folder that it makes on Windows, relative to the person's home. */
  windows: string;
  flatpak: string;
  snap?: string;
}

export const USER_MANIFEST_FOLDERS = {
  chromium: {linux: 'NativeMessagingHosts', darwin: 'NativeMessagingHosts'},
  firefox: {linux: 'native-messaging-hosts', darwin: 'NativeMessagingHosts'},
};

const SUPPORT = 'Library/Application Support';
const LOCAL = 'AppData/Local';
const CHROME_LINUX = '/etc/opt/chrome/native-messaging-hosts';
const CHROME_MACOS = '/Library/Google/Chrome/NativeMessagingHosts';

// Brave and Vivaldi read Chrome's locations wherever they have none of their own.
export const BROWSERS = {
  chrome: {
    title: 'Chrome',
    family: 'chromium',
    programs: ['google-chrome', 'google-chrome-stable', '/Applications/Google Chrome.app'],
    linux: {user: '.config/google-chrome', system: CHROME_LINUX},
    darwin: {user: `${SUPPORT}/Google/Chrome`, system: CHROME_MACOS},
    registry: 'Google\\Chrome',
    windows: `${LOCAL}/Google/Chrome`,
    flatpak: 'com.google.Chrome',
  },
  chromium: {
    title: 'Chromium',
    family: 'chromium',
    programs: ['chromium', 'chromium-browser', '/Applications/Chromium.app'],
    linux: {user: '.config/chromium', system: '/etc/chromium/native-messaging-hosts'},
    darwin: {user: `${SUPPORT}/Chromium`, system: `/${SUPPORT}/Chromium/NativeMessagingHosts`},
    registry: 'Chromium',
    windows: `${LOCAL}/Chromium`,
    flatpak: 'org.chromium.Chromium',
    snap: 'chromium',
  },
  edge: {
    title: 'Edge',
    family: 'chromium',
    programs: ['microsoft-edge', 'microsoft-edge-stable', '/Applications/Microsoft Edge.app'],
    linux: {user: '.config/microsoft-edge', system: '/etc/opt/edge/native-messaging-hosts'},
    darwin: {user: `${SUPPORT}/Microsoft Edge`, system: '/Library/Microsoft/Edge/NativeMessagingHosts'},
    registry: 'Microsoft\\Edge',
    windows: `${LOCAL}/Microsoft/Edge`,
    flatpak: 'com.microsoft.Edge',
  },
  brave: {
    title: 'Brave',
    family: 'chromium',
    programs: ['brave', 'brave-browser', '/Applications/Brave Browser.app'],
    linux: {user: '.config/BraveSoftware/Brave-Browser', system: CHROME_LINUX},
    darwin: {user: `${SUPPORT}/Google/Chrome`, system: CHROME_MACOS},
    registry: 'Google\\Chrome',
    windows: `${LOCAL}/BraveSoftware`,
    flatpak: 'com.brave.Browser',
    snap: 'brave',
  },
  vivaldi: {
    title: 'Vivaldi',
    family: 'chromium',
    programs: ['vivaldi', 'vivaldi-stable', '/Applications/Vivaldi.app'],
    linux: {user: '.config/vivaldi', system: CHROME_LINUX},
    darwin: {user: `${SUPPORT}/Vivaldi`, system: CHROME_MACOS},
    registry: 'Google\\Chrome',
    windows: `${LOCAL}/Vivaldi`,
    flatpak: 'com.vivaldi.Vivaldi',
    snap: 'vivaldi',
  },
  firefox: {
    title: 'Firefox',
    family: 'firefox',
    programs: ['firefox', 'firefox-esr', '/Applications/Firefox.app'],
    linux: {user: '.mozilla', system: '/usr/lib/mozilla/native-messaging-hosts'},
    darwin: {user: `${SUPPORT}/Mozilla`, system: `/${SUPPORT}/Mozilla/NativeMessagingHosts`},
    registry: 'Mozilla',
    windows: 'AppData/Roaming/Mozilla',
    flatpak: 'org.mozilla.firefox',
    snap: 'firefox',
  },
} satisfies Record<string, Browser>;

export type BrowserName = keyof typeof BROWSERS;

/** Fedora and openSUSE build Firefox to look here instead of in /usr/lib. */
export const FIREFOX_LIB64 = '/usr/lib64/mozilla';
