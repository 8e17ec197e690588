import type {Claims} from '../cms/attributes.ts';
import type {VerificationError} from '../errors.ts';
import type {Verified} from '../signer.ts';
import type {Trust} from '../trust.ts';

/**
 * What happened to a file after a signature: more `signatures`; form `fields` filled in or changed; `annotations` added
 * or changed; any other change of `content`; and bytes that are `unsigned`, since no signature covers them.
 */
export type PdfChange = 'signatures' | 'fields' | 'annotations' | 'content' | 'unsigned';

export interface PdfOptions extends Trust {
  password?: string;
  /** What a later signer may have changed, where the earlier signer did not forbid it. By default, nothing. */
  allowChanges?: readonly ('fields' | 'annotations')[];
}

export interface PdfSignature extends Verified, Pick<Claims, 'signedAt'> {
  field: string;
  reason: string | undefined;
  location: string | undefined;
  /** The signer saw the file's first so many bytes, which are a PDF of their own. */
  signedLength: number;
  /** False only if not one byte was added since. */
  changedAfter: boolean;
  changes: PdfChange[];
}

/** One signature of a PDF that is refused. Without an `error` it holds; with a `signer`, that person did sign. */
export interface PdfFinding extends Partial<PdfSignature> {
  field: string;
  error?: VerificationError;
}

export interface VerifiedPdf {
  /** Oldest first, and never empty. The last covers the whole file. */
  signatures: PdfSignature[];
}
