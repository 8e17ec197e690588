import * as v from 'valibot';
import type {WatchSettings} from '../../../core/messages/own/settings.ts';
import {loadSettings, onSettingsChanged} from '../../storage/settings.ts';
import {follow} from '../follow.ts';
import {defineOwnRequest} from '../request.ts';

export const request = defineOwnRequest<WatchSettings>('watchSettings', v.null(), (_params, context) =>
  follow(context, [onSettingsChanged], loadSettings),
);
