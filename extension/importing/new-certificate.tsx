import type {VNode} from 'preact';
import type {KeyDescription} from '../../core/keys/description.ts';
import {Notice} from '../design/notice.tsx';
import {formatDate} from '../i18n/format.ts';
import {t} from '../i18n/messages.ts';
import {DetailRows, type Detail} from '../keys/detail-rows.tsx';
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
  const details: Detail[] = [
    ['detailSubject', certificate.subjectName],
    ['detailIssuer', certificate.issuerName],
    ['importValid', t('importPeriod', formatDate(certificate.notBefore), formatDate(certificate.notAfter))],
    [isNamedBySite ? 'importNicknameBySite' : 'importNickname', label],
  ];
  return (
    <li>
      <KeyName name={certificate.holder} tag={t(PURPOSE_WORDS[purpose])} />
      <dl class="key-details">
        <DetailRows details={details} />
      </dl>
      {certificate.notAfter < Date.now() && <Notice tone="warning">{t('importExpired')}</Notice>}
    </li>
  );
}
