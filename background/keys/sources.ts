import {cardKeys} from './grants/card-source.ts';
import {provisionedKeys} from './provisioned/source.ts';
import {siteKeys} from './site/source.ts';
import type {KeySource} from './source.ts';

export const SOURCES: KeySource[] = [cardKeys, provisionedKeys, siteKeys];
