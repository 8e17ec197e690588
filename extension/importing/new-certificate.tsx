import type {VNode} from 'preact';
import type {KeyDescription} from '../../core/keys/description.ts';
import {Notice} from '../design/notice.tsx';
import {Untrusted} from '../design/untrusted.tsx';
import {formatDate} from '../i18n/format.ts';
import {t, type MessageKey} from '../i18n/messages.ts';
import {KeyName} from '../keys/key-name.tsx';
import {PURPOSE_WORDS} from '../keys/wording.ts';

export function NewCertificate({
  described,
  isNamedBySite,
}: {
  described: KeyDescription;
  isNamedBySite: boolean;
}): VNode | null {
  const {certificate, purpose, label} = described;
  if (!certificate) return null;
  const rows: [MessageKey, string][] = [
    ['detailSubject', certificate.subjectName],
    ['detailIssuer', certificate.issuerName],
    ['importValid', t('importPeriod', formatDate(certificate.notBefore), formatDate(certificate.notAfter))],
    [isNamedBySite ? 'importNicknameBySite' : 'importNickname', label],
  ];
  return (
    <li>
      <KeyName name={certificate.holder} tag={t(PURPOSE_WORDS[purpose])} />
      <dl class="key-details">
        {rows.map(([name, value]) => (
          <div key={name}>
            <dt>{t(name)}</dt>
            <dd>
              <Untrusted text={value} />
            </dd>
          </div>
        ))}
      </dl>
      {certificate.notAfter < Date.now() && <Notice tone="warning">{t('importExpired')}</Notice>}
    </li>
  );
}
