import * as v from 'valibot';
import {USAGES} from '../../algorithms/key-algorithms.ts';
import {LIMITS} from '../../limits.ts';
import type {AttributeAction, NewKey, SubtleOperation} from './keys.ts';
import {BytesSchema, KeyRefSchema, text} from './signing.ts';

const Name = text(LIMITS.nameLength);
const Format = v.picklist(['raw', 'spki', 'pkcs8', 'jwk']);

const use = {key: KeyRefSchema, algorithm: v.unknown()};
const Data = v.pipe(BytesSchema, v.maxLength(LIMITS.subtleBytes));

export const SubtleOperationSchema: v.GenericSchema<SubtleOperation> = v.variant('method', [
  v.strictObject({method: v.picklist(['sign', 'encrypt', 'decrypt', 'wrapKey', 'unwrapKey']), ...use, data: Data}),
  v.strictObject({method: v.literal('verify'), ...use, data: Data, signature: Data}),
  v.strictObject({
    method: v.literal('deriveBits'),
    ...use,
    length: v.nullable(v.pipe(v.number(), v.integer(), v.minValue(0))),
  }),
  v.strictObject({method: v.literal('deriveKey'), ...use, keyAlgorithm: v.unknown()}),
  v.strictObject({method: v.literal('exportKey'), key: KeyRefSchema, format: Format}),
]);

export const NewKeySchema: v.GenericSchema<NewKey> = v.strictObject({
  name: v.pipe(Name, v.nonEmpty('it must not be empty')),
  making: v.variant('method', [
    v.strictObject({method: v.literal('generateKey')}),
    v.strictObject({
      method: v.literal('importKey'),
      format: Format,
      data: v.union([BytesSchema, v.record(v.string(), v.unknown())]),
    }),
    v.strictObject({method: v.literal('deriveKey'), ...use}),
  ]),
  algorithm: v.unknown(),
  extractable: v.boolean(),
  usages: v.array(v.picklist(USAGES)),
  temporary: v.boolean(),
  attributes: v.array(v.strictObject({name: Name, value: v.string(), readOnly: v.boolean()})),
});

export const AttributeActionSchema: v.GenericSchema<AttributeAction> = v.variant('method', [
  v.strictObject({method: v.picklist(['getItem', 'removeItem']), key: KeyRefSchema, name: Name}),
  v.strictObject({method: v.literal('setItem'), key: KeyRefSchema, name: Name, value: v.string()}),
  v.strictObject({method: v.picklist(['clear', 'keys']), key: KeyRefSchema}),
]);
