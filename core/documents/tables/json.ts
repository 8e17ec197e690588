import {visit} from 'jsonc-parser';
import {LIMITS} from '../../limits.ts';
import {markRepeated, type Field, type NoTable} from './fields.ts';

/** Every value of valid JSON in its order, with numbers as they are written and repeated keys kept. */
export function jsonFields(text: string): Field[] | NoTable {
  const fields: Field[] = [];
  const open: {field: Field; count: number}[] = [];
  let key = '';

  function add(type: Field['type'], value = ''): Field {
    const field: Field = {type, text: value};
    const holder = open.at(-1);
    if (holder) {
      holder.field.hasChildren = true;
      field.name = holder.field.type === 'list' ? ++holder.count : key;
      // The outermost object or list is the table itself.
      if (open.length > 1) field.parent = holder.field;
    }
    fields.push(field);
    return field;
  }

  function begin(type: Field['type']): void {
    if (open.push({field: add(type), count: 0}) > LIMITS.tableDepth) throw new RangeError('Too deep');
  }

  try {
    visit(text, {
      onObjectBegin: () => begin('group'),
      onArrayBegin: () => begin('list'),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty: (name) => {
        key = name;
      },
      onLiteralValue(value: unknown, offset, length) {
        if (typeof value === 'string') add('text', value);
        else add('literal', text.slice(offset, offset + length));
      },
    });
  } catch (error) {
    if (error instanceof RangeError) return 'too-deep';
    throw error;
  }
  return markRepeated(fields[0]?.hasChildren ? fields.slice(1) : fields);
}
