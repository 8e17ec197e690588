import type {KeyLabel} from '../../keys/description.ts';
import type {OwnMethod} from './channel.ts';

/** One signature. It holds nothing of the content but its digest. */
export interface HistoryEntry {
  time: number;
  origin: string;
  key: KeyLabel & {id: string};
  mediaType: string;
  /** Of the content, in hexadecimal. */
  sha256: string;
}

/** The newest first. */
export type WatchHistory = OwnMethod<'watchHistory', null, null, HistoryEntry[]>;
export type ClearHistory = OwnMethod<'clearHistory', null, null, never>;
