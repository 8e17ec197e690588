import type {VNode} from 'preact';
import type {SetSetting, SettingName, WatchSettings} from '../../core/messages/own/settings.ts';
import {FailureNotice} from '../own/failure-notice.tsx';
import {useAction} from '../own/use-action.ts';
import {useWatch} from '../own/use-watch.ts';

/** One of the person's settings. It takes effect as it is ticked. */
export function Switch({name, label}: {name: SettingName; label: string}): VNode {
  const {value: settings, failure} = useWatch<WatchSettings>('watchSettings', null);
  const action = useAction();
  return (
    <>
      <label class="row">
        <input
          type="checkbox"
          checked={settings?.[name] ?? false}
          disabled={!settings}
          onChange={(event) => action.run<SetSetting>('setSetting', {name, value: event.currentTarget.checked})}
        />
        {label}
      </label>
      <FailureNotice failure={failure ?? action.failure} />
    </>
  );
}
