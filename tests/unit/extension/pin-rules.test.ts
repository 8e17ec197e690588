import {expect, test} from 'vitest';
import type {PinStatus} from '../../../core/messages/host.ts';
import {checkPinLength, currentPinStatus} from '../../../extension/keys/pin-rules.ts';

const PIV: PinStatus = {tries: 'unknown', minLength: 6, maxLength: 8, keypad: false};

test.each([
  ['123456', {}, undefined],
  ['12345678', {}, undefined],
  ['', {minLength: 0}, ['pinEmpty']],
  ['12345', {}, ['pinLengthRange', 6, 8]],
  ['123456789', {}, ['pinLengthRange', 6, 8]],
  ['ééééé', {}, ['pinLengthRange', 6, 8]],
  ['12345', {maxLength: 6}, ['pinLengthExact', 6]],
  ['12345', {maxLength: 255}, ['pinLengthMinimum', 6]],
  ['123456789', {maxLength: 0}, undefined],
  ['1'.repeat(257), {maxLength: 1024}, ['pinLengthRange', 6, 256]],
])('the length of PIN %# is judged by the token’s limits', (pin, limits, complaint) => {
  expect(checkPinLength(pin, {...PIV, ...limits})).toEqual(complaint);
});

test('the graver of the listing and the last failure is believed', () => {
  const final: PinStatus = {...PIV, tries: 'final'};
  const locked: PinStatus = {...PIV, tries: 'locked'};
  expect(currentPinStatus(PIV, {attempt: 1, reason: 'pin-incorrect', pin: final})).toEqual(final);
  expect(currentPinStatus(locked, {attempt: 1, reason: 'pin-incorrect', pin: final})).toEqual(locked);
  expect(currentPinStatus(PIV, {attempt: 1, reason: 'pin-last-try'})).toEqual(final);
});
