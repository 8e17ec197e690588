import * as v from 'valibot';
import {jsonFields} from '../../../core/documents/tables/json.ts';
import {FORM_MEDIA_TYPE, type FileBinding} from '../../form/payload.ts';
import {VerificationError} from '../errors.ts';

export interface SignedEntries {
  fields: [string, string][];
  files: [string, FileBinding][];
}

const Value = v.union([
  v.string(),
  v.strictObject({name: v.string(), size: v.number(), sha256: v.pipe(v.string(), v.regex(/^[0-9a-f]{64}$/))}),
]);

function refuse(why: string): never {
  throw new VerificationError('form-malformed', `What was signed is not a form: ${why}.`);
}

function parse(payload: Uint8Array): [text: string, value: unknown] {
  try {
    const text = new TextDecoder('utf-8', {fatal: true}).decode(payload);
    return [text, JSON.parse(text)];
  } catch {
    return refuse('it is not JSON in UTF-8');
  }
}

export function readSigned({payload, mediaType}: {payload: Uint8Array; mediaType?: string}): SignedEntries {
  if (mediaType !== FORM_MEDIA_TYPE) refuse(`its type is ${JSON.stringify(mediaType)}, not "${FORM_MEDIA_TYPE}"`);
  const [text, members] = parse(payload);
  if (typeof members !== 'object' || members === null || Array.isArray(members)) refuse('it is not a JSON object');
  // The person saw both members of one name, and JSON.parse keeps only the last.
  const rows = jsonFields(text);
  if (typeof rows === 'string' || rows.some((row) => row.isRepeated))
    refuse('it repeats a member or is nested too deeply');

  const signed: SignedEntries = {fields: [], files: []};
  for (const [name, values] of Object.entries(members)) {
    for (const value of [values].flat()) {
      if (!v.is(Value, value)) refuse(`${JSON.stringify(name)} is neither text nor a file`);
      if (typeof value === 'string') signed.fields.push([name, value]);
      else signed.files.push([name, value]);
    }
  }
  return signed;
}
