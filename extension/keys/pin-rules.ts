import {utf8} from '../../core/encoding/bytes.ts';
import type {Reason} from '../../core/errors.ts';
import type {PinStatus} from '../../core/messages/host.ts';
import type {AttemptFailure} from '../../core/messages/window.ts';
import type {MessageKey} from '../i18n/messages.ts';

/** The most that an approval may carry. */
const LONGEST_PIN = 256;
const SEVERITY: Record<PinStatus['tries'], number> = {unknown: 0, low: 1, final: 2, locked: 3};
const TRIES_IMPLIED: Partial<Record<Reason, PinStatus['tries']>> = {'pin-last-try': 'final', 'pin-locked': 'locked'};

export type LengthComplaint = [key: MessageKey, ...limits: number[]];

/** PKCS#11 counts bytes, and a token that states no maximum gives 0. */
export function checkPinLength(pin: string, {minLength, maxLength}: PinStatus): LengthComplaint | undefined {
  const {length} = utf8(pin);
  const longest = Math.min(maxLength || LONGEST_PIN, LONGEST_PIN);
  if (length === 0) return ['pinEmpty'];
  if (length >= minLength && length <= longest) return undefined;
  if (minLength === longest) return ['pinLengthExact', minLength];
  if (length < minLength && longest > 32) return ['pinLengthMinimum', minLength];
  return ['pinLengthRange', Math.max(minLength, 1), longest];
}

/** The token's listing and the last failure may each be the newer: believe the graver. */
export function currentPinStatus(listed: PinStatus, failure: AttemptFailure | undefined): PinStatus {
  if (!failure) return listed;
  const told = failure.pin ?? listed;
  const tries = TRIES_IMPLIED[failure.reason] ?? told.tries;
  return SEVERITY[tries] >= SEVERITY[listed.tries] ? {...told, tries} : listed;
}
