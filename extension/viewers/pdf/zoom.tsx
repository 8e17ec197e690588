import type {VNode} from 'preact';
import {t} from '../../i18n/messages.ts';

/** Of the width that fits the window. */
const STEPS = [0.5, 0.75, 1, 1.25, 1.5, 2, 3, 4];

export function Zoom({zoom, onChange}: {zoom: number; onChange: (zoom: number) => void}): VNode {
  const step = (by: number, label: string, sign: string): VNode => {
    const next = STEPS[STEPS.indexOf(zoom) + by];
    return (
      <button
        type="button"
        class="button"
        title={label}
        aria-label={label}
        aria-disabled={!next}
        onClick={() => onChange(next ?? zoom)}
      >
        {sign}
      </button>
    );
  };
  return (
    <div class="pdf-zoom">
      {step(-1, t('pdfZoomOut'), '−')}
      <output>{`${zoom * 100}%`}</output>
      {step(1, t('pdfZoomIn'), '+')}
    </div>
  );
}
