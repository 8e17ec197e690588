import type {ComponentType} from 'preact';
import {kindOf, type DocumentKind} from '../../core/documents/kinds.ts';
import type {MediaType} from '../../core/text/media-type.ts';
import type {MessageKey} from '../i18n/messages.ts';
import {lazyViewer} from './lazy-viewer.tsx';
import {TextViewer} from './text/text-viewer.tsx';
import type {ViewerProps} from './viewer.ts';

interface Format {
  /** Shown instead of the media type, whose words a page could choose. */
  label: MessageKey;
  Viewer: ComponentType<ViewerProps>;
}

const CsvViewer = lazyViewer(async () => (await import('./table/viewers.tsx')).CsvViewer);
const FormViewer = lazyViewer(async () => (await import('./table/viewers.tsx')).FormViewer);
const JsonViewer = lazyViewer(async () => (await import('./table/viewers.tsx')).JsonViewer);
const MultipartViewer = lazyViewer(async () => (await import('./table/viewers.tsx')).MultipartViewer);
const OpaqueViewer = lazyViewer(async () => (await import('./opaque/opaque-viewer.tsx')).OpaqueViewer);
const PictureViewer = lazyViewer(async () => (await import('./picture/picture-viewer.tsx')).PictureViewer);
const PdfViewer = lazyViewer(async () => (await import('./pdf/pdf-viewer.tsx')).PdfViewer);

const FORMATS: Record<DocumentKind, Format> = {
  plain: {label: 'formatPlainText', Viewer: TextViewer},
  source: {label: 'formatSource', Viewer: TextViewer},
  xml: {label: 'formatXml', Viewer: TextViewer},
  svg: {label: 'formatSvg', Viewer: TextViewer},
  html: {label: 'formatHtml', Viewer: TextViewer},
  json: {label: 'formatJson', Viewer: JsonViewer},
  form: {label: 'formatForm', Viewer: FormViewer},
  multipart: {label: 'formatForm', Viewer: MultipartViewer},
  csv: {label: 'formatCsv', Viewer: CsvViewer},
  tsv: {label: 'formatCsv', Viewer: CsvViewer},
  png: {label: 'formatPng', Viewer: PictureViewer},
  jpeg: {label: 'formatJpeg', Viewer: PictureViewer},
  pdf: {label: 'formatPdf', Viewer: PdfViewer},
  opaque: {label: 'formatOpaque', Viewer: OpaqueViewer},
};

export function formatOf(type: MediaType): Format {
  return FORMATS[kindOf(type)];
}
