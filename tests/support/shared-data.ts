// Public test data lives beside the repository and is read in place. Tests that need it skip where it is absent.
import {existsSync} from 'node:fs';
import {resolve} from 'node:path';

export const sharedData = resolve(
  process.env['CARDSIGN_TEST_DATA'] ?? resolve(import.meta.dirname, '../../../shared/data'),
);
export const hasSharedData = existsSync(sharedData);
