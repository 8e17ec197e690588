import type {Verdict, VerificationCode} from '../../../sdk/verify/errors.ts';
import type {Finding, Format} from './formats.ts';

interface Failure {
  code: VerificationCode | 'internal';
  message: string;
}

/** What `--json` prints. Members are only ever added. */
export interface Report {
  version: 1;
  verdict: 'valid' | Verdict;
  format?: Format['name'];
  revocation: 'online' | 'crls' | 'none';
  error?: Failure;
  signatures: (Omit<Finding, 'error'> & {error?: Failure})[];
}

const HEADINGS = {valid: 'VALID', invalid: 'NOT VALID', unknown: 'COULD NOT TELL'};
const REVOCATION = {online: 'checked online', crls: 'checked against the given CRLs', none: 'not checked'};
const LABEL_WIDTH = 16;

function linesOf(signature: Report['signatures'][number], revocation: Report['revocation']): string[] {
  const {signer, path, signedAt, signedLength = 0, changedAfter, changes, error} = signature;
  const rows = {
    Field: signature.field,
    Signer: signer?.name,
    'E-mail': signer?.email,
    EDIPI: signer?.edipi,
    UPN: signer?.upn,
    'FASC-N': signer?.fascN,
    'Card UUID': signer?.cardUuid,
    'Issued by': signer?.issuer,
    'Trust anchor': path?.at(-1)?.subject,
    Revocation: path && REVOCATION[revocation],
    Signed: signedAt && `${signedAt.toISOString().replace(/T(.{8}).*/, ' $1')} UTC, by the signer's clock`,
    'For the site': signature.origin,
    Nonce: signature.nonce,
    'Shown as': signature.mediaType,
    Reason: signature.reason,
    Location: signature.location,
    Covers: changes && (changedAfter ? `the first ${signedLength} bytes` : 'the whole file'),
    'Changed after': changes && (changes.join(', ') || 'nothing'),
    Problem: error?.message,
  };
  return Object.entries(rows).flatMap(([label, text]) => (text ? `  ${label.padEnd(LABEL_WIDTH)}${text}` : []));
}

export function listReport({verdict, format, revocation, error, signatures}: Report): string[] {
  const count = signatures.length === 1 ? 'one signature' : `${signatures.length} signatures`;
  const summary = error ? `${error.message} (${error.code})` : `${String(format).toUpperCase()} with ${count}.`;
  return [
    `${HEADINGS[verdict]}: ${summary}`,
    ...signatures.flatMap((signature, index) => ['', `Signature ${index + 1}`, ...linesOf(signature, revocation)]),
  ];
}
