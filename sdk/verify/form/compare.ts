import {createHash} from 'node:crypto';
import {isDeepStrictEqual} from 'node:util';
import {groupByName, type FileBinding} from '../../form/payload.ts';
import {VerificationError} from '../errors.ts';
import {asOnTheWire, type Upload} from './posted.ts';

export interface SignedFile extends FileBinding, Upload {}

function byWireName<Value>(entries: [string, Value][]): Map<string, Value[]> {
  return groupByName(entries.map(([name, value]) => [asOnTheWire(name), value]));
}

/** Gives the posted fields whose names were not signed. */
export function compareFields(signed: [string, string][], posted: [string, string][]): [string, string][] {
  const [expected, actual] = [byWireName(signed), byWireName(posted)];
  // Parsers differ on whether a file field with nothing chosen is empty text, an empty file or nothing.
  const filled = (values: string[] = []): string[] => values.filter(Boolean);
  for (const [name, values] of expected) {
    if (!isDeepStrictEqual(filled(values), filled(actual.get(name)))) {
      throw new VerificationError('form-field-altered', `The field ${JSON.stringify(name)} is not as it was signed.`);
    }
  }
  return posted.filter(([name]) => !expected.has(asOnTheWire(name)));
}

async function differenceOf(signed: FileBinding, {name, data}: Upload): Promise<string | false> {
  if (asOnTheWire(name) !== asOnTheWire(signed.name)) return `came under the name ${JSON.stringify(name)}`;
  const size = data instanceof Blob ? data.size : data.length;
  if (size !== signed.size) return `has ${size} bytes, not the ${signed.size} that were signed`;
  const hash = createHash('sha256');
  for await (const chunk of data instanceof Blob ? data.stream() : [data]) hash.update(chunk);
  return hash.digest('hex') !== signed.sha256 && 'has other content than was signed';
}

function describe(field: string, {name}: {name: string}): string {
  return `The file ${JSON.stringify(name)} of the field ${JSON.stringify(field)}`;
}

/** Files pair up by field and name, and those that share both by their order. */
export async function compareFiles(signed: [string, FileBinding][], uploads: Upload[]): Promise<SignedFile[]> {
  const keyOf = (field: string, {name}: {name: string}): string => `${asOnTheWire(field)}\n${asOnTheWire(name)}`;
  const waiting = groupByName(uploads.map((upload) => [keyOf(upload.field, upload), upload]));
  const pairs = signed.map(([field, file]) => ({field, file, upload: waiting.get(keyOf(field, file))?.shift()}));
  const others = [...waiting.values()].flat();

  const files: SignedFile[] = [];
  for (const {field, file, upload: namesake} of pairs) {
    const upload = namesake ?? others.find((other) => asOnTheWire(other.field) === asOnTheWire(field));
    if (!upload) throw new VerificationError('form-file-missing', `${describe(field, file)} was signed but not sent.`);
    const difference = await differenceOf(file, upload);
    if (difference) throw new VerificationError('form-file-altered', `${describe(field, file)} ${difference}.`);
    files.push({field, ...file, data: upload.data});
  }
  const [extra] = others;
  if (extra) throw new VerificationError('form-file-extra', `${describe(extra.field, extra)} was sent but not signed.`);
  return files;
}
