import {LIMITS} from '../../../core/limits.ts';
import {VerificationError} from '../errors.ts';
import {badOption, checkLength, toBuffer} from '../expectations.ts';
import {loadTrust} from '../trust.ts';
import {PdfVerificationError} from './error.ts';
import type {PdfOptions, PdfSignature, VerifiedPdf} from './types.ts';

/** The largest document that can be signed, and room for its signatures. */
const MAX_LENGTH = LIMITS.documentBytes * 1.25;
const ALLOWABLE: unknown[] = ['fields', 'annotations'];

/** Resolves only if the PDF is signed, every signature holds, and nothing but signing followed any of them. */
export async function verifyPdf(pdf: Uint8Array, options: PdfOptions): Promise<VerifiedPdf> {
  const trust = loadTrust(options);
  const {allowChanges = [], password = ''} = options;
  if (!Array.isArray(allowChanges) || !allowChanges.every((change) => ALLOWABLE.includes(change))) {
    throw badOption("allowChanges must be a list of 'fields' and 'annotations'.");
  }
  if (typeof password !== 'string') throw badOption('password must be a string.');
  if (typeof pdf === 'string') throw badOption('The PDF must be its bytes, not a string.');
  const given = toBuffer('The PDF', pdf);
  checkLength('The PDF', given.length, MAX_LENGTH);
  // A copy, since the file is read again after each wait.
  const bytes = new Uint8Array(given);

  // The PDF library is large, and most servers never need it.
  const {examinePdf} = await import('./examine.ts');
  const signatures = await examinePdf(bytes, options, trust);
  if (signatures.length === 0) throw new VerificationError('not-signed', 'The PDF has no signature.');
  const failed = signatures.find(({error}) => error?.verdict === 'invalid') ?? signatures.find(({error}) => error);
  if (failed?.error) throw new PdfVerificationError(failed.field, failed.error, signatures);
  return {signatures: signatures as PdfSignature[]};
}
