import type {Bytes} from '../../core/encoding/bytes.ts';

export interface ViewerProps {
  bytes: Bytes;
  charset?: string;
  /** The id of the heading above the viewer. */
  labelledBy: string;
  /** To be called once the data, and every warning about it, is on screen. */
  onShown: () => void;
}
