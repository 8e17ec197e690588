import {CKF} from './binding/constants.ts';
import {hasCode} from './binding/error.ts';
import type {Library} from './binding/library.ts';
import {template, type Attributes} from './binding/template.ts';
import type {Ulong} from './binding/types.ts';
import type {Slot} from './slot.ts';

const FIND_BATCH = 64;
/** Far more than any certificate, and less than the length that means "unavailable". */
const MAX_ATTRIBUTE_BYTES = 1024 * 1024;

/** A session with the token in a slot. It dies when the token is removed. */
export class Session {
  readonly slot: Slot;
  readonly library: Library;
  readonly handle: Ulong;

  constructor(slot: Slot, {writable = false} = {}) {
    const handle: [Ulong] = [0];
    slot.library.call(
      'C_OpenSession',
      slot.id,
      CKF.SERIAL_SESSION | (writable ? CKF.RW_SESSION : 0),
      null,
      null,
      handle,
    );
    this.slot = slot;
    this.library = slot.library;
    this.handle = handle[0];
  }

  find(objectClass: number, id?: Buffer): Ulong[] {
    this.library.call('C_FindObjectsInit', this.handle, ...template({CLASS: objectClass, ...(id && {ID: id})}));
    try {
      const objects: Ulong[] = [];
      const count: [number] = [0];
      do {
        const batch = new Array<Ulong>(FIND_BATCH).fill(0);
        this.library.call('C_FindObjects', this.handle, batch, FIND_BATCH, count);
        objects.push(...batch.slice(0, count[0]));
      } while (count[0] > 0);
      return objects;
    } finally {
      this.library.attempt('C_FindObjectsFinal', this.handle);
    }
  }

  /** Undefined where the object has no such attribute. */
  attribute(object: Ulong, type: number): Buffer | undefined {
    try {
      const probe = {type, value: null, length: 0};
      this.library.call('C_GetAttributeValue', this.handle, object, probe, 1);
      if (probe.length > MAX_ATTRIBUTE_BYTES) return undefined;
      const value = Buffer.alloc(probe.length);
      const attribute = {type, value, length: value.length};
      if (value.length > 0) this.library.call('C_GetAttributeValue', this.handle, object, attribute, 1);
      return value.subarray(0, attribute.length);
    } catch (error) {
      if (hasCode(error, 'ATTRIBUTE_TYPE_INVALID', 'ATTRIBUTE_SENSITIVE')) return undefined;
      throw error;
    }
  }

  flag(object: Ulong, type: number): boolean | undefined {
    return this.attribute(object, type)?.some(Boolean);
  }

  create(attributes: Attributes): Ulong {
    const object: [Ulong] = [0];
    this.library.call('C_CreateObject', this.handle, ...template(attributes), object);
    return object[0];
  }

  destroy(object: Ulong): void {
    this.library.call('C_DestroyObject', this.handle, object);
  }

  close(): void {
    this.library.attempt('C_CloseSession', this.handle);
  }
}
