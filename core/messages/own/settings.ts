import type {OwnMethod} from './channel.ts';

/** The person's switches, as they stand until changed. */
export const DEFAULT_SETTINGS = {keepHistory: true, legacyApi: true};
export type Settings = typeof DEFAULT_SETTINGS;
export type SettingName = keyof Settings;
export const SETTING_NAMES = Object.keys(DEFAULT_SETTINGS) as SettingName[];

export type WatchSettings = OwnMethod<'watchSettings', null, null, Settings>;
export type SetSetting = OwnMethod<'setSetting', {name: SettingName; value: boolean}, null, never>;
