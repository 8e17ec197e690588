import {isSecureOrigin} from '../../../core/origins.ts';
import {isBinary} from '../../../sdk/verify/cms/armour.ts';
import {verifyCms} from '../../../sdk/verify/cms/verify.ts';
import {VerificationError} from '../../../sdk/verify/errors.ts';
import {headerOf, readJws} from '../../../sdk/verify/jws/read.ts';
import {verifyJws, type JwsOptions, type VerifiedJws} from '../../../sdk/verify/jws/verify.ts';
import type {PdfFinding, PdfOptions} from '../../../sdk/verify/pdf/types.ts';
import {verifyPdf} from '../../../sdk/verify/pdf/verify.ts';
import {decodeTextFile} from '../../text-file.ts';

export type Expectations = Partial<JwsOptions> & PdfOptions;
export type Finding = Partial<PdfFinding & Omit<VerifiedJws, 'payload'>>;

export interface Format {
  name: 'jws' | 'cms' | 'pdf';
  /** The options that mean something for it. Any other is refused, lest it seem to have been checked. */
  takes: string[];
  verify(file: Buffer, expected: Expectations): Promise<{payload?: Uint8Array; signatures: Finding[]}>;
}

/** Without --origin, the report says for which site the signature was made. */
function claimedOrigin(jws: string): string {
  const {origin} = headerOf(readJws(jws));
  // Where it names none, the verifier is left to find the first thing that is wrong.
  return typeof origin === 'string' && isSecureOrigin(origin) ? origin : 'https://any.invalid';
}

const JWS: Format = {
  name: 'jws',
  takes: ['payload', 'out', 'origin', 'nonce', 'maxAge'],
  async verify(file, expected) {
    const jws = decodeTextFile(file).trim();
    const {origin = claimedOrigin(jws), maxAge = Infinity} = expected;
    const {payload, ...signature} = await verifyJws(jws, {...expected, origin, maxAge});
    return {payload, signatures: [signature]};
  },
};
const CMS: Format = {name: 'cms', takes: ['payload', 'out'], verify: verifyCms};
const CMS_TEXT: Format = {...CMS, verify: (file, expected) => verifyCms(decodeTextFile(file).trim(), expected)};
const PDF: Format = {name: 'pdf', takes: ['password', 'allowChanges'], verify: verifyPdf};

export const FORMAT_OPTIONS = [...JWS.takes, ...PDF.takes];

/** By content, and in this order: an attached CMS signature may hold a PDF. */
export function formatOf(file: Buffer): Format {
  const start = decodeTextFile(file.subarray(0, 1024)).trim();
  if (isBinary(file) || /^MIME-Version:/i.test(start)) return CMS;
  if (/^(?:\{|e[wy][\w-]+(?:\.|$))/.test(start)) return JWS;
  if (start.includes('%PDF-')) return PDF;
  if (/^M[A-Za-z\d+/\s]{60}|-----BEGIN (?:CMS|PKCS)/.test(start)) return CMS_TEXT;
  throw new VerificationError('invalid-options', 'The file is not a JWS, a CMS signature or a PDF.');
}
