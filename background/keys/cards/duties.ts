/**
 * A card key that has signed never decrypts, and the reverse, whichever site asks: for RSA both are one operation, and
 * a fault in either would open the other. The record holds only the key's id, so private windows write it too.
 */
import {CardsignError} from '../../../core/errors.ts';
import type {Unsuitability} from '../../../core/keys/description.ts';
import {lastingRecords} from '../../storage/records.ts';

/** Key agreement counts as decryption. */
export type Duty = 'sign' | 'decrypt';

const duties = lastingRecords<Duty>('key-duties', 1);

/** By the duty that is asked for. */
const CONFLICTS: Record<Duty, {unsuitable: Unsuitability; message: string}> = {
  sign: {unsuitable: 'has-decrypted', message: 'This key has been used to decrypt, so it never signs.'},
  decrypt: {unsuitable: 'has-signed', message: 'This key has been used to sign, so it never decrypts.'},
};

/** Why the key may not take on this duty, if it has the other. */
export async function dutyConflict(keyId: string, duty: Duty): Promise<Unsuitability | undefined> {
  return ((await duties.get(keyId)) ?? duty) === duty ? undefined : CONFLICTS[duty].unsuitable;
}

export async function checkDuty(keyId: string, duty: Duty): Promise<void> {
  if (await dutyConflict(keyId, duty)) throw new CardsignError('key-mismatch', CONFLICTS[duty].message);
}

/** For a use within `underDuty` that fails part-way, and yet lets some results leave. */
export async function recordDuty(keyId: string, duty: Duty): Promise<void> {
  // A result waits for this, and only a write has to reach the disk.
  if ((await duties.get(keyId)) !== duty) await duties.set(keyId, duty);
}

/** One use of a key at a time. Its result leaves only once the duty is on record; a wrong PIN records nothing. */
export function underDuty<Result>(keyId: string, duty: Duty, use: () => Promise<Result>): Promise<Result> {
  return navigator.locks.request(`key-duty ${keyId}`, async () => {
    await checkDuty(keyId, duty);
    const result = await use();
    await recordDuty(keyId, duty);
    return result;
  });
}
