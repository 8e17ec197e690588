import type {Bytes} from '../../../../core/encoding/bytes.ts';

/** What a PDF may hold that the picture of its pages leaves out. */
export type Unseen = 'attachments' | 'scripts' | 'layers' | 'xfa' | 'dynamic-xfa' | 'comments' | 'hidden-items';

/** What the file says of a signature in it. None of it is verified. */
export interface ClaimedSignature {
  kind: 'signature' | 'certification' | 'timestamp';
  signer?: string;
  /** A PDF date. */
  date?: string;
  reason?: string;
}

export interface Findings {
  unseen: Unseen[];
  /** Oldest first. */
  signatures: ClaimedSignature[];
  /** From 1: those whose content could not be unpacked. */
  damagedPages: number[];
}

export interface SurveyRequest {
  bytes: Bytes;
  password?: string;
}
