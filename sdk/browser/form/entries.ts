import {LIMITS} from '../../../core/limits.ts';
import {SIGNATURE_FIELD, withCrlf, type FileBinding, type FormEntry} from '../../form/payload.ts';
import {formError} from './errors.ts';

async function bind(file: File): Promise<FileBinding> {
  const {name, size} = file;
  if (size > LIMITS.documentBytes) {
    throw formError('too-large', `The file "${name}" has ${size} bytes; the limit is ${LIMITS.documentBytes}.`);
  }
  const bytes = await file.arrayBuffer().catch(() => {
    throw formError('invalid-data', `The file "${name}" cannot be read. It may have been moved or changed.`);
  });
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes));
  return {name, size, sha256: Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('')};
}

/** Browsers upload a file of a chosen folder under its path, so that becomes the name that is signed. */
export function copyToSend(data: FormData, uploads: boolean): FormData {
  const copy = new FormData();
  for (const [name, value] of data) {
    if (uploads && typeof value !== 'string' && value.webkitRelativePath) {
      copy.append(name, new File([value], value.webkitRelativePath, {type: value.type}));
    } else copy.append(name, value);
  }
  copy.delete(SIGNATURE_FIELD);
  return copy;
}

/** What the server will receive of `data`. Where files are not uploaded, browsers send their names as text. */
export async function entriesToSign(data: FormData, leftOut: Set<string>, uploads: boolean): Promise<FormEntry[]> {
  const entries: FormEntry[] = [];
  for (const [name, value] of data) {
    const isText = typeof value === 'string';
    // A file field with nothing chosen gives a file with no name and no bytes.
    if (!isText && uploads && (value.name || value.size)) entries.push([withCrlf(name), await bind(value)]);
    else if (!leftOut.has(name)) entries.push([withCrlf(name), withCrlf(isText ? value : value.name)]);
  }
  return entries;
}
