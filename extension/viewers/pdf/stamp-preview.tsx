import type {PDFPageProxy} from 'pdfjs-dist';
import type {VNode} from 'preact';
import {useLayoutEffect, useRef} from 'preact/hooks';
import type {PadesPlan, StampPlace} from '../../../core/pdf/plan.ts';
import {drawStamp, stampSize} from '../../../core/pdf/stamp.ts';
import {t} from '../../i18n/messages.ts';
import {boxOn} from './box.ts';

/** Sharp at the largest zoom, for a stamp of the usual size. */
const LONGER_SIDE_PX = 1600;

interface StampPreviewProps {
  page: PDFPageProxy;
  place: StampPlace;
  plan: PadesPlan;
  holder?: string;
}

export function StampPreview({page, place, plan, holder}: StampPreviewProps): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const name = holder ?? t('pdfStampNoHolder');

  useLayoutEffect(() => {
    const context = canvas.current?.getContext('2d');
    if (!context) return;
    const [width, height] = stampSize(place);
    const scale = LONGER_SIDE_PX / Math.max(width, height);
    context.canvas.width = Math.ceil(width * scale);
    context.canvas.height = Math.ceil(height * scale);
    context.scale(scale, scale);
    drawStamp(context, {name, date: plan.signingTime, reason: plan.reason, location: plan.location}, width, height);
  }, [place, plan, name]);

  return (
    <canvas
      class="pdf-stamp"
      ref={canvas}
      role="img"
      aria-label={t('pdfStamp', name)}
      style={boxOn(page, place.rect)}
    />
  );
}
