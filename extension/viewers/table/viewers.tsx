import type {ComponentType} from 'preact';
import type {Tabulate} from '../text/sheet.ts';
import {TextViewer} from '../text/text-viewer.tsx';
import type {ViewerProps} from '../viewer.ts';
import {tabulateCsv} from './csv-sheet.tsx';
import {tabulateForm, tabulateJson, tabulateMultipart} from './field-sheets.tsx';

function viewerOf(tabulate: Tabulate): ComponentType<ViewerProps> {
  return (props) => <TextViewer {...props} tabulate={tabulate} />;
}

export const JsonViewer = viewerOf(tabulateJson);
export const FormViewer = viewerOf(tabulateForm);
export const MultipartViewer = viewerOf(tabulateMultipart);
export const CsvViewer = viewerOf(tabulateCsv);
