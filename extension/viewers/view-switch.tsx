import type {VNode} from 'preact';
import {t, type MessageKey} from '../i18n/messages.ts';
import './view-switch.css';

interface ViewSwitchProps<View extends MessageKey> {
  label: string;
  views: readonly View[];
  current: View;
  onChange: (view: View) => void;
}

export function ViewSwitch<View extends MessageKey>({label, views, current, onChange}: ViewSwitchProps<View>): VNode {
  return (
    <div class="view-switch" role="group" aria-label={label}>
      {views.map((view) => (
        <button key={view} type="button" aria-pressed={view === current} onClick={() => onChange(view)}>
          {t(view)}
        </button>
      ))}
    </div>
  );
}
