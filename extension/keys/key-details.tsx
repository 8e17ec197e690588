import type {VNode} from 'preact';
import {useLayoutEffect, useRef} from 'preact/hooks';
import type {KeyOffer} from '../../core/messages/window.ts';
import {formatDate} from '../i18n/format.ts';
import {DetailRows, type Detail} from './detail-rows.tsx';

export function KeyDetails({offer: {key, token}}: {offer: KeyOffer}): VNode {
  const list = useRef<HTMLDListElement>(null);
  const {certificate} = key;
  const details: Detail[] = [
    ['detailSubject', certificate?.subjectName],
    ['detailEmail', certificate?.email],
    ['detailIssuer', certificate?.issuerName],
    ['detailValidFrom', certificate && formatDate(certificate.notBefore)],
    ['detailValidUntil', certificate && formatDate(certificate.notAfter)],
    ['detailSerial', certificate?.serialNumber],
    ['detailFingerprint', certificate?.sha256Fingerprint],
    ['detailKeyType', key.keyType],
    ['detailToken', token.label],
    ['detailReader', token.reader],
  ];

  useLayoutEffect(() => {
    list.current?.parentElement?.scrollIntoView({block: 'nearest'});
  }, []);

  return (
    <dl class="key-details" ref={list}>
      <DetailRows details={details} />
    </dl>
  );
}
