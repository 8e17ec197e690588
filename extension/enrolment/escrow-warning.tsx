import type {VNode} from 'preact';
import type {CertificateDescription} from '../../core/keys/description.ts';
import type {Site, WindowAction} from '../../core/messages/window.ts';
import {Notice} from '../design/notice.tsx';
import {Frame} from '../frame/frame.tsx';
import {useArmed} from '../frame/use-armed.ts';
import {formatDate} from '../i18n/format.ts';
import {t} from '../i18n/messages.ts';
import {Claims} from './claims.tsx';

interface EscrowWarningProps {
  site: Site;
  authority: CertificateDescription;
  send: (action: WindowAction) => void;
  onAccept: () => void;
}

export function EscrowWarning({site, authority, send, onAccept}: EscrowWarningProps): VNode {
  return (
    <Frame
      title={t('escrowTitle')}
      lead={t('escrowLead')}
      site={site}
      send={send}
      approve={{label: t('allow'), enabled: useArmed(true), run: onAccept}}
    >
      <p>{t('escrowMeaning')}</p>
      <Notice tone="warning">{t('escrowWarning')}</Notice>
      <Claims
        heading={t('escrowAuthority')}
        rows={[
          [t('enrolPartName'), authority.holder],
          [t('detailSubject'), authority.subjectName],
          [t('detailIssuer'), authority.issuerName],
          [t('detailValidUntil'), formatDate(authority.notAfter)],
          [t('detailFingerprint'), authority.sha256Fingerprint],
        ]}
      />
      <p>{t('escrowAdvice')}</p>
    </Frame>
  );
}
