import type {VNode} from 'preact';
import {ancestorsOf, type Field} from '../../../core/documents/tables/fields.ts';
import {Untrusted} from '../../design/untrusted.tsx';
import {t, type MessageKey} from '../../i18n/messages.ts';
import type {FieldRow} from './field-pages.ts';
import './tables.css';

const EMPTY: Record<Field['type'], MessageKey> = {
  text: 'valueEmpty',
  literal: 'valueEmpty',
  group: 'valueEmptyGroup',
  list: 'valueEmptyList',
};

/** The window's own words are in a tag, which no value can imitate. */
function Name({field: {name, isRepeated}, isContinued}: FieldRow): VNode {
  return (
    <>
      {typeof name === 'number' && <span class="field-number">{name}</span>}
      {typeof name === 'string' && (name ? <Untrusted text={name} /> : <span class="tag">{t('nameEmpty')}</span>)}
      {isRepeated && <span class="tag repeated-name">{t('nameRepeated')}</span>}
      {isContinued && <span class="tag">{t('valueContinued')}</span>}
    </>
  );
}

function Value({field: {type}, text}: FieldRow): VNode {
  if (text === '') return <span class="tag">{t(EMPTY[type])}</span>;
  return type === 'literal' ? <code>{text}</code> : <Untrusted text={text} />;
}

function Row(row: FieldRow): VNode {
  const {name, hasChildren} = row.field;
  return (
    <tr class={hasChildren ? 'field-group' : undefined} style={{'--depth': ancestorsOf(row.field).length}}>
      {name !== undefined && (
        <th scope={hasChildren ? undefined : 'row'} colSpan={hasChildren ? 2 : 1}>
          <Name {...row} />
        </th>
      )}
      {!hasChildren && (
        <td colSpan={name === undefined ? 2 : 1}>
          <Value {...row} />
        </td>
      )}
    </tr>
  );
}

/** A page that starts inside a group names that group again. */
export function FieldTable({rows}: {rows: readonly FieldRow[]}): VNode {
  const context = rows[0] ? ancestorsOf(rows[0].field).map((field) => ({field, text: '', isContinued: true})) : [];
  return (
    <table class="data-table field-table">
      <colgroup>
        <col class="field-names" />
        <col />
      </colgroup>
      <tbody>
        {[...context, ...rows].map((row, index) => (
          <Row key={index} {...row} />
        ))}
      </tbody>
    </table>
  );
}
