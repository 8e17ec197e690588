import * as v from 'valibot';
import {SETTING_NAMES, type SetSetting} from '../../../core/messages/own/settings.ts';
import {setSetting} from '../../storage/settings.ts';
import {defineOwnRequest} from '../request.ts';

const Params = v.strictObject({name: v.picklist(SETTING_NAMES), value: v.boolean()});

export const request = defineOwnRequest<SetSetting>('setSetting', Params, async ({name, value}) => {
  await setSetting(name, value);
  return null;
});
