import {readLocks} from '../../../core/pdf/read/locks.ts';
import {nameAt, numbersAt, textOf} from '../../../core/pdf/read/values.ts';
import {readSignedData} from '../cms/read.ts';
import {checkSignerInfo} from '../cms/signer-info.ts';
import {VerificationError} from '../errors.ts';
import {quote} from '../expectations.ts';
import {trustClaimant} from '../signer.ts';
import type {LoadedTrust} from '../trust.ts';
import type {CarriedCertificates} from './certificates.ts';
import {changesBetween} from './changes.ts';
import {badRange, coverageOf} from './coverage.ts';
import {parsePdfDate} from './date.ts';
import {openRevision, toVerificationError, type Revision, type SignedField} from './revision.ts';
import type {PdfChange, PdfFinding, PdfOptions} from './types.ts';

export interface Context extends Pick<PdfOptions, 'password' | 'allowChanges'> {
  latest: Revision;
  /** Whether the file goes on after the last byte that any signature claims. */
  hasUnsignedEnd: boolean;
  trust: LoadedTrust;
  carried: CarriedCertificates;
}

const PADES = 'ETSI.CAdES.detached';
const KINDS = [PADES, 'adbe.pkcs7.detached'];

/** In the order in which they are reported. `level` is the least certification level that allows one. */
const CHANGES: {change: PdfChange; level: number; words: string}[] = [
  {change: 'signatures', level: 2, words: 'signatures were added'},
  {change: 'fields', level: 2, words: 'form fields were filled in or changed'},
  {change: 'annotations', level: 3, words: 'annotations were added or changed'},
  {change: 'content', level: Infinity, words: 'the content was changed'},
  {change: 'unsigned', level: Infinity, words: 'bytes were added that nobody signed'},
];

function changesSince(signed: Revision, {latest, hasUnsignedEnd}: Context): PdfChange[] {
  if (signed === latest) return [];
  const found = changesBetween(signed, latest);
  if (hasUnsignedEnd) found.add('unsigned');
  if (latest.signed.length > signed.signed.length) found.add('signatures');
  // Bytes were added. What cannot be explained is not taken to be harmless.
  if (found.size === 0) found.add('content');
  return CHANGES.map(({change}) => change).filter((change) => found.has(change));
}

function checkChanges(changes: PdfChange[], {file, fields}: Revision, {allowChanges = []}: Context): void {
  const {certification, fieldLocks} = readLocks(file, fields);
  const permitted = Math.min(certification ?? 3, ...fieldLocks.map(({level}) => level ?? 3));
  const allowed: PdfChange[] = ['signatures', ...allowChanges];
  const refused = CHANGES.filter(
    ({change, level}) => changes.includes(change) && (level > permitted || !allowed.includes(change)),
  );
  if (refused.length === 0) return;
  const forbade = refused.every(({change}) => allowed.includes(change)) ? ', which the document forbids' : '';
  const words = refused.map((row) => row.words).join(' and ');
  throw new VerificationError('pdf-changed', `After this signature, ${words}${forbade}.`);
}

/** Yields what is established, step by step, until something fails. */
async function* establish({name, value}: SignedField, context: Context): AsyncGenerator<Partial<PdfFinding>> {
  const {latest, password, trust} = context;
  const {revision, content, cms} = coverageOf(latest.file, value);
  const kind = nameAt(latest.file, value, 'SubFilter');
  if (!KINDS.includes(kind ?? '')) {
    throw new VerificationError('unsupported-algorithm', `Signatures of the kind ${quote(kind)} are not supported.`);
  }
  const data = readSignedData(cms);
  context.carried.admit(data.certificates);
  const [info, another] = data.signerInfos;
  if (!info || another || data.content) throw new VerificationError('malformed', 'It is not one detached signature.');
  const {claimant, signedAt} = checkSignerInfo(data, info, {content, bindsCertificate: kind === PADES}, trust);

  // From here on, the signature's own words are read from the bytes that it covers.
  const changedAfter = revision.length < latest.file.bytes.length;
  const signed = changedAfter ? await openRevision(revision, password) : latest;
  const own = signed.signed.find((field) => field.name === name)?.value;
  const range = numbersAt(latest.file, value, 'ByteRange').join();
  if (!own || numbersAt(signed.file, own, 'ByteRange').join() !== range) throw badRange('it belongs to another field');
  const [reason, location, date] = ['Reason', 'Location', 'M'].map((key) => textOf(signed.file, own.get(key)));
  const changes = changesSince(signed, context);
  yield {signedLength: revision.length, changedAfter, changes};
  yield {
    ...(await trustClaimant(claimant, 'signing', trust)),
    signedAt: signedAt ?? parsePdfDate(date),
    reason,
    location,
  };
  checkChanges(changes, signed, context);
}

export async function examineSignature(field: SignedField, context: Context): Promise<PdfFinding> {
  const finding: PdfFinding = {field: field.name};
  try {
    for await (const facts of establish(field, context)) Object.assign(finding, facts);
  } catch (error) {
    finding.error = toVerificationError(error);
  }
  return finding;
}
