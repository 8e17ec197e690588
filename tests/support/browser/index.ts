export {axeViolations, expectAccessible} from './axe.ts';
export {launchBrowser, type Browser} from './browser.ts';
export type {ConsentWindow} from './consent-window.ts';
export type {BrowserKind} from './driver.ts';
export type {Call, Frame} from './frame.ts';
export {describeInBrowsers, testOnce} from './kinds.ts';
export {createProfile} from './profile.ts';
export type {Tab} from './tab.ts';
export {waitFor} from './wait.ts';
