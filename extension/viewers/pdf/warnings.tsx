import type {VNode} from 'preact';
import {useId} from 'preact/hooks';
import {Notice} from '../../design/notice.tsx';
import {ScrollArea} from '../../design/scroll-area.tsx';
import {Untrusted} from '../../design/untrusted.tsx';
import {formatTime} from '../../i18n/format.ts';
import {t, type MessageKey} from '../../i18n/messages.ts';
import type {InspectedPdf} from './inspect.ts';
import {PDFDateString} from './pdfjs.ts';
import type {ClaimedSignature, Unseen} from './survey/findings.ts';

/** The gravest first. */
const UNSEEN_WORDS: Record<Unseen, MessageKey> = {
  'dynamic-xfa': 'pdfUnseenDynamicXfa',
  attachments: 'pdfUnseenAttachments',
  layers: 'pdfUnseenLayers',
  scripts: 'pdfUnseenScripts',
  xfa: 'pdfUnseenXfa',
  'hidden-items': 'pdfUnseenItems',
  comments: 'pdfUnseenComments',
};

const KIND_WORDS: Record<ClaimedSignature['kind'], MessageKey> = {
  signature: 'pdfSignedBy',
  certification: 'pdfCertifiedBy',
  timestamp: 'pdfTimestampedBy',
};

export function UnseenWarning({file: {unseen, isSearched}}: {file: InspectedPdf}): VNode {
  const lines = Object.entries(UNSEEN_WORDS).filter(([kind]) => unseen.includes(kind as Unseen));
  return (
    <>
      {!isSearched && <Notice tone="warning">{t('pdfNotSearched')}</Notice>}
      {lines.length > 0 && (
        <Notice tone="warning">
          <strong>{t('pdfUnseenLead')}</strong>
          <ul class="pdf-list">
            {lines.map(([kind, words]) => (
              <li key={kind}>{t(words)}</li>
            ))}
          </ul>
        </Notice>
      )}
    </>
  );
}

function Claim({kind, signer, date, reason}: ClaimedSignature): VNode {
  const time = date && PDFDateString.toDateObject(date)?.getTime();
  return (
    <li>
      {t(KIND_WORDS[kind])} {signer ? <Untrusted text={signer} /> : t('pdfUnknownSigner')}
      {time ? ` · ${formatTime(time)}` : ''}
      {reason && [' · ', <Untrusted key="reason" text={reason} />]}
    </li>
  );
}

export function EarlierSignatures({signatures}: {signatures: ClaimedSignature[]}): VNode | null {
  const heading = useId();
  if (signatures.length === 0) return null;
  return (
    <Notice tone="info">
      <span id={heading}>
        <strong>{t('pdfEarlierSignatures')}</strong> {t('pdfEarlierUnverified')}
      </span>
      <ScrollArea labelledBy={heading}>
        <ul class="pdf-list">
          {signatures.map((signature, index) => (
            <Claim key={index} {...signature} />
          ))}
        </ul>
      </ScrollArea>
    </Notice>
  );
}
