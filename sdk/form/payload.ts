/** The format of a signed form, which the page writes and the server reads. docs/forms.md states it. */

/** The version is here, in the signed header, so that the person's table holds nothing but their form. */
export const FORM_MEDIA_TYPE = 'application/json; cardsign-form=1';

/** The field that carries the JWS. */
export const SIGNATURE_FIELD = 'cardsign';

export interface FileBinding {
  name: string;
  /** Bytes. */
  size: number;
  /** Lower-case hexadecimal, as `sha256sum` prints it. */
  sha256: string;
}

export type FormEntry = [name: string, value: string | FileBinding];

/** Browsers send every line end as CRLF, though a `FormData` holds them as they were. */
export function withCrlf(text: string): string {
  return text.replace(/\r\n?|\n/g, '\r\n');
}

export function groupByName<Value>(entries: Iterable<[string, Value]>): Map<string, Value[]> {
  const groups = new Map<string, Value[]>();
  for (const [name, value] of entries) {
    const group = groups.get(name);
    if (group) group.push(value);
    else groups.set(name, [value]);
  }
  return groups;
}

/** Member by member, since an object would move names like `2` to the front and swallow `__proto__`. */
export function writePayload(entries: FormEntry[]): string {
  const members = [...groupByName(entries)].map(
    ([name, values]) => `${JSON.stringify(name)}:${JSON.stringify(values.length > 1 ? values : values[0])}`,
  );
  return `{${members.join(',')}}`;
}
