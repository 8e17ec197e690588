import {SIGNATURE_FIELD} from '../../form/payload.ts';
import {VerificationError} from '../errors.ts';

/** A parsed request body: a `FormData`, `URLSearchParams` or flat object. Or the JWS alone. */
export type PostedForm = Iterable<[string, unknown]> | Record<string, unknown> | string;

export interface Upload {
  /** The name of the form's field. */
  field: string;
  /** The file's name as it was sent, which is not safe to use as a path. */
  name: string;
  data: Uint8Array | Blob;
}

export interface Posted {
  jws: string;
  /** Absent when the JWS was given alone. */
  fields?: [string, string][];
  uploads: Upload[];
}

/** Multipart escapes these in the names of fields and files, and only some parsers undo that. */
export function asOnTheWire(name: string): string {
  return name.replace(/["\r\n]/g, encodeURIComponent);
}

function entriesOf(body: unknown): [string, unknown][] {
  const isUnparsed = ArrayBuffer.isView(body) || body instanceof Promise || body instanceof Request;
  if (typeof body !== 'object' || body === null || isUnparsed) {
    throw new VerificationError(
      'invalid-options',
      'The form must be a parsed body (FormData, URLSearchParams or an object), or the JWS.',
    );
  }
  if (Symbol.iterator in body) return [...(body as Iterable<[string, unknown]>)];
  return Object.entries(body).flatMap(([name, value]) => [value].flat().map((each): [string, unknown] => [name, each]));
}

/** A file field with nothing chosen is sent as a file with no name and no bytes. */
function isChosen({name, data}: Upload): boolean {
  return name !== '' || (data instanceof Blob ? data.size : data.length) > 0;
}

function checkUploads(given: readonly Partial<Upload>[]): void {
  const isUpload = ({field, name, data}: Partial<Upload>): boolean =>
    typeof field === 'string' && typeof name === 'string' && (data instanceof Blob || data instanceof Uint8Array);
  if (!Array.isArray(given) || !given.every(isUpload)) {
    throw new VerificationError(
      'invalid-options',
      'files must be an array of {field, name, data}, with data as bytes or a Blob.',
    );
  }
}

export function readPosted(body: PostedForm, given: readonly Upload[] = []): Posted {
  checkUploads(given);
  if (typeof body === 'string') return {jws: body, uploads: given.filter(isChosen)};

  const [signatures, fields, uploads]: [string[], [string, string][], Upload[]] = [[], [], [...given]];
  for (const [field, value] of entriesOf(body)) {
    if (value instanceof Blob) uploads.push({field, name: (value as Partial<File>).name ?? '', data: value});
    else if (typeof value !== 'string') {
      const advice = 'If the body parser nests names, pass the JWS alone.';
      throw new VerificationError('form-malformed', `The posted field ${JSON.stringify(field)} is not text. ${advice}`);
    } else if (field === SIGNATURE_FIELD) signatures.push(value);
    else fields.push([field, value]);
  }
  const [jws] = signatures;
  if (signatures.length > 1) throw new VerificationError('form-malformed', 'The form has more than one signature.');
  if (!jws)
    throw new VerificationError('form-unsigned', `The form has no signature in its field "${SIGNATURE_FIELD}".`);
  return {jws, fields, uploads: uploads.filter(isChosen)};
}
