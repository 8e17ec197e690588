import type {Bytes} from '../../../core/encoding/bytes.ts';
import {numbersAt} from '../../../core/pdf/read/values.ts';
import {VerificationError} from '../errors.ts';
import type {LoadedTrust} from '../trust.ts';
import {CarriedCertificates} from './certificates.ts';
import {openRevision, toVerificationError, type SignedField} from './revision.ts';
import {examineSignature} from './signature.ts';
import type {PdfFinding, PdfOptions} from './types.ts';

/** Each costs a pass over the file. */
const MAX_SIGNATURES = 64;

/** Oldest first. */
export async function examinePdf(bytes: Bytes, options: PdfOptions, trust: LoadedTrust): Promise<PdfFinding[]> {
  const {password, allowChanges} = options;
  try {
    const latest = await openRevision(bytes, password);
    if (latest.signed.length > MAX_SIGNATURES) {
      throw new VerificationError('too-large', `The PDF has more than ${MAX_SIGNATURES} signatures.`);
    }
    const endOf = ({value}: SignedField): number => {
      const [, , offset = 0, length = 0] = numbersAt(latest.file, value, 'ByteRange');
      return offset + length;
    };
    const hasUnsignedEnd = latest.signed.every((field) => endOf(field) !== bytes.length);
    const context = {latest, hasUnsignedEnd, trust, password, allowChanges, carried: new CarriedCertificates()};
    const findings = [];
    for (const field of latest.signed.toSorted((a, b) => endOf(a) - endOf(b))) {
      findings.push(await examineSignature(field, context));
    }
    return findings;
  } catch (error) {
    throw toVerificationError(error);
  }
}
