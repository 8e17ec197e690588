import type {ComponentType} from 'preact';
import type {MessageKey} from '../i18n/messages.ts';
import {TextViewer} from './text/text-viewer.tsx';
import type {ViewerProps} from './viewer.ts';

interface Format {
  essence: RegExp;
  /** Shown instead of the media type, whose words a page could choose. */
  label: MessageKey;
  Viewer: ComponentType<ViewerProps>;
}

/** The first match wins. */
const FORMATS: readonly Format[] = [
  {essence: /^text\/plain$/, label: 'formatPlainText', Viewer: TextViewer},
  {essence: /[/+]json$/, label: 'formatJson', Viewer: TextViewer},
  {essence: /^text\//, label: 'formatSource', Viewer: TextViewer},
];

export function formatOf(essence: string): Format | undefined {
  return FORMATS.find((format) => format.essence.test(essence));
}
