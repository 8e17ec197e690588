/**
 * A program that signs in one PKCS#11 session and does nothing else, and prints the milliseconds from its login to its
 * logout. It is a process of its own because its calls block, and the card answers from the benchmark's event loop.
 */
import {randomBytes} from 'node:crypto';
import {CKM, CKO, CKU} from '../../native-host/pkcs11/binding/constants.ts';
import {Library} from '../../native-host/pkcs11/binding/library.ts';
import {Session} from '../../native-host/pkcs11/session.ts';
import type {Slot} from '../../native-host/pkcs11/slot.ts';

/** OpenSC's id for the key in slot 9C. */
const SIGNATURE_KEY = Buffer.of(2);

const pin = Buffer.from(process.env.VIRTUAL_CARD_PIN!);
const library = new Library(process.env.CARDSIGN_MODULES!);
library.initialize();
const session = new Session({library, id: library.list('C_GetSlotList', 1)[0]} as Slot);
const logIn = (user: number): void => library.call('C_Login', session.handle, user, pin, pin.length);
// Has the module read the certificates, as it has by the time that a person types.
session.find(CKO.CERTIFICATE);

const start = performance.now();
logIn(CKU.USER);
const [key] = session.find(CKO.PRIVATE_KEY, SIGNATURE_KEY);
for (let left = Number(process.argv[2]); left > 0; left--) {
  library.call('C_SignInit', session.handle, {type: CKM.RSA_PKCS, parameter: null, length: 0}, key);
  logIn(CKU.CONTEXT_SPECIFIC);
  library.call('C_Sign', session.handle, randomBytes(51), 51, Buffer.alloc(256), [256]);
}
library.call('C_Logout', session.handle);
console.log(performance.now() - start);
library.call('C_Finalize', null);
