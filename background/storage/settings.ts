import {DEFAULT_SETTINGS, type SettingName, type Settings} from '../../core/messages/own/settings.ts';
import {Changes} from './changes.ts';
import {lastingRecords} from './records.ts';

/** One record for each switch that the person has set, so that a new switch needs no new version. */
const records = lastingRecords<boolean>('settings', 1);
const changes = new Changes();

export const onSettingsChanged = changes.listen;

export async function loadSettings(): Promise<Settings> {
  return {...DEFAULT_SETTINGS, ...Object.fromEntries(await records.entries())};
}

export async function setSetting(name: SettingName, value: boolean): Promise<void> {
  await records.set(name, value);
  changes.announce();
}
