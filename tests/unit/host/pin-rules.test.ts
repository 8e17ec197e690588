import {expect, test} from 'vitest';
import {CKR} from '../../../native-host/pkcs11/binding/constants.ts';
import {Pkcs11Error} from '../../../native-host/pkcs11/binding/error.ts';
import {explainRefusal} from '../../../native-host/pkcs11/pin-rules.ts';

const STATUS = {tries: 'unknown', minLength: 4, maxLength: 8, keypad: true} as const;

test.each([
  ['C_Login', 'FUNCTION_CANCELED', 3_000, 'keypad-canceled'],
  ['C_Login', 'FUNCTION_CANCELED', 30_000, 'keypad-timeout'],
  ['C_Login', 'CANCEL', 30_000, 'keypad-canceled'],
  ['C_Sign', 'GENERAL_ERROR', 0, 'card-failed'],
  ['C_SetPIN', 'PIN_INVALID', 0, 'pin-invalid'],
] as const)('%s giving %s after %i ms is %s', (name, code, milliseconds, reason) => {
  expect(explainRefusal(new Pkcs11Error(name, CKR[code], milliseconds), () => STATUS)).toMatchObject({reason});
});
