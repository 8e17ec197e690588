import type {VNode} from 'preact';
import {useErrorBoundary, useId, useLayoutEffect, useState} from 'preact/hooks';
import type {Bytes} from '../../core/encoding/bytes.ts';
import type {ShownDocument} from '../../core/messages/window.ts';
import {parseMediaType} from '../../core/text/media-type.ts';
import {Notice} from '../design/notice.tsx';
import {formatSize} from '../i18n/format.ts';
import {t} from '../i18n/messages.ts';
import {formatOf} from './formats.ts';
import './document-view.css';

interface DocumentViewProps {
  document: ShownDocument;
  /** Told true once the data is on screen, and false if its viewer then fails. */
  onShownChange: (shown: boolean) => void;
}

export function DocumentView({document: {data, mediaType}, onShownChange}: DocumentViewProps): VNode {
  const heading = useId();
  const [bytes, setBytes] = useState<Bytes>();
  const [failed, setFailed] = useState(false);
  const type = parseMediaType(mediaType);
  const format = formatOf(type);

  function fail(): void {
    setFailed(true);
    onShownChange(false);
  }

  useErrorBoundary(fail);
  useLayoutEffect(() => {
    data.arrayBuffer().then((buffer) => setBytes(new Uint8Array(buffer)), fail);
  }, [data]);

  return (
    <section class="document">
      <div class="document-title">
        <h2 class="heading" id={heading}>
          {t('documentHeading')}
        </h2>
        {format && <span class="muted">{`${t(format.label)} · ${formatSize(data.size)}`}</span>}
      </div>
      {failed || !format ? (
        <Notice tone="error">{t('documentUnreadable')}</Notice>
      ) : bytes ? (
        <format.Viewer bytes={bytes} charset={type.charset} labelledBy={heading} onShown={() => onShownChange(true)} />
      ) : (
        <p class="document-sheet document-loading muted">{t('documentLoading')}</p>
      )}
    </section>
  );
}
