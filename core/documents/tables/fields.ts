/** One line of a table of names and values. */
export interface Field {
  /** A number is a place in a list, from 1. Absent for a value that stands alone. */
  name?: string | number;
  /** A `literal` is a number, true, false or null, as it is written. A `group` or a `list` has no text. */
  type: 'text' | 'literal' | 'group' | 'list';
  text: string;
  parent?: Field;
  hasChildren?: boolean;
  /** Another field of the same parent has this name, and programs differ in which they take. */
  isRepeated?: boolean;
}

/** Why data is shown only as text. */
export type NoTable = 'too-large' | 'too-deep' | 'irregular';

export function markRepeated(fields: Field[]): Field[] {
  const firsts = new Map<Field | undefined, Map<string, Field>>();
  for (const field of fields) {
    if (typeof field.name !== 'string') continue;
    const siblings = firsts.get(field.parent) ?? new Map<string, Field>();
    firsts.set(field.parent, siblings);
    const first = siblings.get(field.name);
    if (first) first.isRepeated = field.isRepeated = true;
    else siblings.set(field.name, field);
  }
  return fields;
}

/** Outermost first. */
export function ancestorsOf({parent}: Field): Field[] {
  return parent ? [...ancestorsOf(parent), parent] : [];
}
