import {VerificationError} from '../errors.ts';
import {quote} from '../expectations.ts';
import type {PdfFinding} from './types.ts';

/** A PDF whose signatures could be listed, and do not all hold. */
export class PdfVerificationError extends VerificationError {
  readonly signatures: PdfFinding[];

  constructor(field: string, cause: VerificationError, signatures: PdfFinding[]) {
    super(cause.code, `Signature ${quote(field)}: ${cause.message}`, {cause});
    this.signatures = signatures;
  }
}
