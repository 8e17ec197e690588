import type {PdfDict} from '@libpdf/core';
import type {Bytes} from '../../../core/encoding/bytes.ts';
import {CardsignError, messageOf} from '../../../core/errors.ts';
import {readFields, type Field} from '../../../core/pdf/read/fields.ts';
import {openPdf, type PdfFile} from '../../../core/pdf/read/file.ts';
import {VerificationError} from '../errors.ts';
import {quote} from '../expectations.ts';

export interface SignedField extends Field {
  value: PdfDict;
}

/** A PDF as it stood at one time. */
export interface Revision {
  file: PdfFile;
  fields: Field[];
  signed: SignedField[];
}

export async function openRevision(bytes: Bytes, password: string | undefined): Promise<Revision> {
  const file = await openPdf(bytes, password);
  if (!file) throw new VerificationError('pdf-encrypted', 'The PDF needs a password, and it is missing or wrong.');
  const fields = readFields(file);
  return {file, fields, signed: fields.filter((field): field is SignedField => !!field.value)};
}

/** Objects are parsed as they are reached, so damage can come to light anywhere. */
export function toVerificationError(cause: unknown): VerificationError {
  if (cause instanceof VerificationError) return cause;
  if (cause instanceof CardsignError && cause.reason === 'pdf-restricted') {
    return new VerificationError('pdf-encrypted', cause.message);
  }
  if (cause instanceof CardsignError && cause.reason === 'too-large') {
    return new VerificationError('too-large', cause.message);
  }
  // The reader's message goes on with advice for a signer.
  const why = /damaged \((.*)\), and/s.exec(messageOf(cause))?.[1] ?? messageOf(cause);
  return new VerificationError('malformed', `The PDF cannot be read: ${quote(why)}.`, {cause});
}
