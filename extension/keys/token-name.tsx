import type {VNode} from 'preact';
import type {KeyOffer} from '../../core/messages/window.ts';
import {Untrusted} from '../design/untrusted.tsx';
import {t} from '../i18n/messages.ts';

export function TokenName({token: {kind, label, reader}}: {token: KeyOffer['token']}): VNode {
  if (kind === 'software') return <>{t('tokenSoftware')}</>;
  return <Untrusted text={[label, reader].filter(Boolean).join(' · ')} />;
}
