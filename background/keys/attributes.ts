import {utf8} from '../../core/encoding/bytes.ts';
import {CardsignError} from '../../core/errors.ts';
import {LIMITS} from '../../core/limits.ts';
import type {Attribute, AttributeAction, KeyAttributes} from '../../core/messages/page/keys.ts';
import type {RequestContext} from '../page/request.ts';
import {readKeyState, writeKeyState} from './state.ts';
import {findKey} from './visible.ts';
import {checkCount} from './webcrypto.ts';

export function checkAttributes(attributes: Attribute[]): void {
  checkCount('The number of attributes', attributes.length, LIMITS.attributes);
  const size = attributes.reduce((sum, {name, value}) => sum + utf8(name + value).length, 0);
  checkCount("The size of the key's attributes", size, LIMITS.attributeBytes);
}

/** To be called `exclusively`. */
export async function actOnAttributes(
  action: AttributeAction,
  context: RequestContext,
): Promise<KeyAttributes['result']> {
  const key = await findKey(action.key, context);
  const state = await readKeyState(context.caller, key);
  const fixed = Object.entries(key.fixedAttributes ?? {}).map(([name, value]) => ({name, value, readOnly: true}));
  const all = [...fixed, ...state.attributes];
  const name = 'name' in action ? action.name : undefined;
  const named = all.find((attribute) => attribute.name === name);

  if (action.method === 'keys') return all.map((attribute) => attribute.name);
  if (action.method === 'getItem') return named?.value ?? null;
  if (named?.readOnly) throw new CardsignError('read-only', `The attribute ${JSON.stringify(name)} is read-only.`);

  const attributes = state.attributes.filter((other) => (action.method === 'clear' ? other.readOnly : other !== named));
  if (action.method === 'setItem') attributes.push({name: action.name, value: action.value, readOnly: false});
  checkAttributes(attributes);
  await writeKeyState(context.caller, key, {...state, attributes});
  return undefined;
}
