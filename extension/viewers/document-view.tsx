import type {VNode} from 'preact';
import {useErrorBoundary, useId, useLayoutEffect, useState} from 'preact/hooks';
import type {Bytes} from '../../core/encoding/bytes.ts';
import {messageOf} from '../../core/errors.ts';
import type {DocumentChoices, ShownDocument} from '../../core/messages/window.ts';
import {parseMediaType} from '../../core/text/media-type.ts';
import {Notice} from '../design/notice.tsx';
import {formatSize} from '../i18n/format.ts';
import {t} from '../i18n/messages.ts';
import {useDocumentLink} from './document-link.ts';
import {formatOf} from './formats.ts';
import {Loading} from './lazy-viewer.tsx';
import {readBlob} from './read-blob.ts';
import './document-view.css';
import './pdf/wide-frame.css';

interface DocumentViewProps {
  document: ShownDocument;
  /** Its place in the prompt, if that has several documents. */
  index?: number;
  /** The name on the chosen certificate, for the stamp. */
  holder?: string;
  /** The last value of `onChoices`, for a document that is opened again. */
  choices?: DocumentChoices;
  isSigned?: boolean;
  /** What it is told belongs in the approval. */
  onChoices?: (choices: DocumentChoices) => void;
  /** Told true once the data is on screen, and false if its viewer then fails. */
  onShownChange: (shown: boolean) => void;
}

export function DocumentView(props: DocumentViewProps): VNode {
  const {document, index = 0, holder, choices, isSigned, onChoices, onShownChange} = props;
  const {data, mediaType, pades} = document;
  const link = useDocumentLink();
  const heading = useId();
  const [bytes, setBytes] = useState<Bytes>();
  const [percent, setPercent] = useState(0);
  const [failed, setFailed] = useState(false);
  const type = parseMediaType(mediaType);
  const format = formatOf(type);

  function fail(cause: unknown): void {
    setFailed(true);
    onShownChange(false);
    link.refuse(index, messageOf(cause));
  }

  useErrorBoundary(fail);
  useLayoutEffect(() => {
    readBlob(data, setPercent).then(setBytes, fail);
  }, [data]);

  return (
    <section class="document" data-type={type.essence}>
      <div class="document-title">
        <h2 class="heading" id={heading}>
          {t('documentHeading')}
        </h2>
        <span class="muted">{`${t(format.label)} · ${formatSize(data.size)}`}</span>
      </div>
      {failed ? (
        <Notice tone="error">{t('documentUnreadable')}</Notice>
      ) : bytes ? (
        <format.Viewer
          bytes={bytes}
          document={document}
          labelledBy={heading}
          onShown={() => onShownChange(true)}
          onFailure={fail}
          pades={pades}
          holder={holder}
          choices={choices}
          isSigned={isSigned}
          onChoices={(made) => onChoices?.(made)}
          unlock={(password) => link.unlock(index, password)}
        />
      ) : (
        <Loading percent={percent} />
      )}
    </section>
  );
}
