import type {PinStatus} from '../../../core/messages/host.ts';
import type {MessageKey} from '../../i18n/messages.ts';
import {checkPinLength, type LengthComplaint} from '../../keys/pin-rules.ts';

export const FIELDS = ['pinCurrent', 'pinNew', 'pinRepeat'] as const satisfies MessageKey[];
export type Field = (typeof FIELDS)[number];

export interface Complaint {
  field: Field;
  words: LengthComplaint;
}

/** What is wrong with an entry, as far as can be told without costing a try. */
export function checkEntry(entry: Record<Field, string>, status: PinStatus): Complaint | undefined {
  for (const field of ['pinCurrent', 'pinNew'] as const) {
    const words = checkPinLength(entry[field], status);
    if (words) return {field, words};
  }
  if (entry.pinRepeat !== entry.pinNew) return {field: 'pinRepeat', words: ['pinRepeatDiffers']};
  if (entry.pinNew === entry.pinCurrent) return {field: 'pinNew', words: ['pinNewSame']};
  return undefined;
}
