import type {ComponentType} from 'preact';
import {isJson, isText, type MediaType} from '../../core/text/media-type.ts';
import type {MessageKey} from '../i18n/messages.ts';
import {lazyViewer} from './lazy-viewer.tsx';
import {TextViewer} from './text/text-viewer.tsx';
import type {ViewerProps} from './viewer.ts';

interface Format {
  matches: (type: MediaType) => boolean;
  /** Shown instead of the media type, whose words a page could choose. */
  label: MessageKey;
  Viewer: ComponentType<ViewerProps>;
}

/** The first match wins. */
const FORMATS: readonly Format[] = [
  {
    matches: ({essence}) => essence === 'application/pdf',
    label: 'formatPdf',
    Viewer: lazyViewer(async () => (await import('./pdf/pdf-viewer.tsx')).PdfViewer),
  },
  {matches: ({essence}) => essence === 'text/plain', label: 'formatPlainText', Viewer: TextViewer},
  {matches: isJson, label: 'formatJson', Viewer: TextViewer},
  {matches: isText, label: 'formatSource', Viewer: TextViewer},
];

export function formatOf(type: MediaType): Format | undefined {
  return FORMATS.find((format) => format.matches(type));
}
