import type {ComponentChildren, VNode} from 'preact';
import {Icon} from './icon.tsx';
import './notice.css';

interface NoticeProps {
  tone: 'info' | 'success' | 'warning' | 'error';
  id?: string;
  /** A button at the end of the line. */
  action?: ComponentChildren;
  children: ComponentChildren;
}

export function Notice({tone, id, action, children}: NoticeProps): VNode {
  return (
    <div class={`notice notice-${tone}`} id={id} role={tone === 'error' ? 'alert' : 'status'}>
      <Icon name={tone === 'success' ? 'check' : tone} />
      <div class="notice-text">{children}</div>
      {action}
    </div>
  );
}
