import type {PDFPageProxy} from 'pdfjs-dist';
import type {ComponentChildren, VNode} from 'preact';
import {useLayoutEffect, useMemo, useRef, useState} from 'preact/hooks';
import {ScrollArea} from '../../design/scroll-area.tsx';
import {t} from '../../i18n/messages.ts';
import {Pager} from '../pager.tsx';
import type {ViewerProps} from '../viewer.ts';
import type {InspectedPdf} from './inspect.ts';
import {PagePicture} from './page-picture.tsx';
import {useScrolling} from './use-scrolling.ts';
import {Zoom} from './zoom.tsx';

interface PagesProps extends Pick<ViewerProps, 'labelledBy' | 'onShown' | 'onFailure'> {
  file: InspectedPdf;
  /** What lies over a page, whether or not it is drawn. */
  overlay: (page: PDFPageProxy) => ComponentChildren;
}

function frameOf(page: PDFPageProxy): {'aria-label': string; style: {aspectRatio: string}} {
  const {width, height} = page.getViewport({scale: 1});
  return {'aria-label': t('pdfPage', page.pageNumber), style: {aspectRatio: `${width} / ${height}`}};
}

/** Every page has its place from the start, but only those in and next to the view are drawn. */
export function Pages({file: {pdf, pages}, overlay, labelledBy, onShown, onFailure}: PagesProps): VNode {
  const list = useRef<HTMLDivElement>(null);
  const [zoom, setZoom] = useState(1);
  const {width, current, first, last} = useScrolling(list);
  const frames = useMemo(() => pages.map(frameOf), [pages]);
  const [drawn, setDrawn] = useState<ReadonlySet<number>>(new Set());
  const onDrawn = (index: number): void => setDrawn((before) => new Set(before).add(index));

  // A page that was drawn ahead of the one in view has not been seen.
  const isShown = drawn.has(current);
  useLayoutEffect(() => {
    if (isShown) onShown();
  }, [isShown]);

  return (
    <>
      <div class="document-sheet pdf-sheet">
        <ScrollArea labelledBy={labelledBy} sideways>
          <div class="pdf-pages" ref={list} style={{width: `${zoom * 100}%`}}>
            {pages.map((page, index) => (
              <div key={index} class="pdf-page" role="group" {...frames[index]}>
                {width > 0 && index >= first && index <= last && (
                  <PagePicture
                    pdf={pdf}
                    page={page}
                    width={width}
                    onDrawn={() => onDrawn(index)}
                    onFailure={onFailure}
                  />
                )}
                {overlay(page)}
              </div>
            ))}
          </div>
        </ScrollArea>
      </div>
      <div class="pdf-tools">
        <Zoom zoom={zoom} onChange={setZoom} />
        {pages.length > 1 && (
          <Pager
            index={current}
            count={pages.length}
            onChange={(index) => list.current?.children[index]?.scrollIntoView()}
          />
        )}
      </div>
    </>
  );
}
