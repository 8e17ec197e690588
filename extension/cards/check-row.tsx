import type {ComponentChildren, VNode} from 'preact';
import {Icon} from '../design/icon.tsx';
import {t} from '../i18n/messages.ts';
import type {Check} from './checks.ts';

export function CheckRow({check, children}: {check: Check; children?: ComponentChildren}): VNode {
  const {icon, title, body, command} = check;
  return (
    <div class="row status" role="status">
      <Icon name={icon} />
      <div>
        <h3>{t(title)}</h3>
        {body && <p>{t(body)}</p>}
        {command && <code>{command}</code>}
        {children}
      </div>
    </div>
  );
}
