import {measureBatches} from '../batches.ts';
import type {Row} from '../row.ts';

const kinds = {JWS: {format: 'jws', mediaType: 'text/plain'}, CMS: {format: 'cms', mediaType: 'text/plain'}};

export const row: Row = {measure: (scene) => measureBatches(scene, {kinds, rounds: 3, readingMs: 1000})};
