import {measureBatches} from '../batches.ts';
import type {Row} from '../row.ts';

const kinds = {
  PDFs: {format: 'pades'},
  'stamped PDFs': {format: 'pades', appearance: {page: 1, rect: [72, 72, 200, 60]}},
};

export const row: Row = {
  onlyByName: true,
  measure: (scene) => measureBatches(scene, {kinds, rounds: 3, readingMs: 3000}),
};
