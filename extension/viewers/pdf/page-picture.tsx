import type {PDFDocumentProxy, PDFPageProxy} from 'pdfjs-dist';
import type {VNode} from 'preact';
import {useLayoutEffect, useRef, useState} from 'preact/hooks';
import {messageOf} from '../../../core/errors.ts';
import {t} from '../../i18n/messages.ts';
import {boxOn} from './box.ts';
import {drawPage} from './draw.ts';
import type {FilledField} from './form-values.ts';
import './page-picture.css';

interface PagePictureProps {
  pdf: PDFDocumentProxy;
  page: PDFPageProxy;
  /** In CSS pixels. */
  width: number;
  onDrawn: () => void;
  onFailure: (cause: string) => void;
}

/** Holds a page's pixels for as long as it is mounted. At a new width, the old picture stays until the new is ready. */
export function PagePicture({pdf, page, width, onDrawn, onFailure}: PagePictureProps): VNode {
  const layers = useRef<HTMLDivElement>(null);
  const [fields, setFields] = useState<FilledField[]>();

  useLayoutEffect(() => {
    const stale = new AbortController();
    drawPage(pdf, page, width, stale.signal).then(
      (drawn) => {
        if (stale.signal.aborted) return;
        layers.current?.replaceChildren(drawn.canvas, drawn.text);
        setFields(drawn.fields);
        onDrawn();
      },
      (error: unknown) => stale.signal.aborted || onFailure(`Page ${page.pageNumber}: ${messageOf(error)}`),
    );
    return (): void => stale.abort();
  }, [page, width]);

  useLayoutEffect(() => (): void => void page.cleanup(), [page]);

  return (
    <>
      {!fields && <p class="pdf-drawing">{t('pdfDrawing')}</p>}
      <div class="pdf-layers" ref={layers} />
      {fields?.map(({rect, text, isLost}, index) => (
        <span key={index} class="pdf-value" style={boxOn(page, rect)}>
          {isLost ? <span class="pdf-lost-value">{text}</span> : text}
        </span>
      ))}
    </>
  );
}
