import {decodeText} from '../../text/decode.ts';
import {pacer} from '../../text/pace.ts';
import {markRepeated, type Field, type NoTable} from './fields.ts';

const PART =
  /^\r\nContent-Disposition: form-data; name="([^"\r\n]*)"(; filename="[^"\r\n]*")?\r\n(?:Content-Type: ([^\r\n]*)\r\n)?\r\n/i;

function toBytes(escaped: string): Uint8Array {
  const binary = escaped.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return Uint8Array.from(binary, (character) => character.charCodeAt(0));
}

/** The pairs of application/x-www-form-urlencoded. URLSearchParams knows only UTF-8, and drops bytes that are not. */
export async function formFields(text: string, charset?: string): Promise<{fields: Field[]; guessed?: string}> {
  let guessed: string | undefined;

  async function unescape(escaped: string): Promise<string> {
    const spaced = escaped.replaceAll('+', ' ');
    if (!spaced.includes('%')) return spaced;
    let plain = '';
    // Characters that should have been escaped are already decoded, and stay as they are.
    for (const [index, run] of spaced.split(/(\P{ASCII}+)/u).entries()) {
      // The space keeps a byte order mark from choosing the encoding, and from vanishing.
      const decoded = index % 2 === 0 ? await decodeText(toBytes(` ${run}`), charset) : undefined;
      if (decoded?.guessed) guessed = decoded.encoding;
      plain += decoded?.text.slice(1) ?? run;
    }
    return plain;
  }

  const fields: Field[] = [];
  const pace = pacer();
  for (const pair of text.split('&').filter(Boolean)) {
    const [name = '', ...value] = pair.split('=');
    fields.push({type: 'text', name: await unescape(name), text: await unescape(value.join('='))});
    await pace();
  }
  return {fields: markRepeated(fields), guessed};
}

/** The parts of multipart/form-data as browsers write it. Any other header might change what a part means. */
export function multipartFields(text: string): Field[] | NoTable {
  const [boundary = ''] = /^.*/.exec(text) ?? [];
  const [, ...parts] = `\r\n${text}`.split(`\r\n${boundary}`);
  if (parts.pop()?.trimEnd() !== '--') return 'irregular';

  const fields: Field[] = [];
  for (const part of parts) {
    const [headers, name, file, mediaType] = PART.exec(part) ?? [];
    if (headers === undefined) return 'irregular';
    const content = part.slice(headers.length);
    if (file === undefined && mediaType === undefined) {
      fields.push({type: 'text', name, text: content});
      continue;
    }
    const parent: Field = {type: 'group', name, text: '', hasChildren: true};
    const details = {filename: file?.slice('; filename="'.length, -1), type: mediaType, content};
    fields.push(parent);
    for (const [label, value] of Object.entries(details)) {
      if (value !== undefined) fields.push({type: 'text', name: label, text: value, parent});
    }
  }
  return markRepeated(fields);
}
