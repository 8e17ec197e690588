// A PIV card application (NIST SP 800-73-4, part 2).
import {randomBytes} from 'node:crypto';
import type {PivSlot} from '../pki.ts';
import {findTlv, hex, STATUS, tlv, uint16, type Answer, type Command} from './apdu.ts';
import {ALGORITHMS} from './piv-algorithms.ts';
import {AID, APPLICATION_PROPERTIES, dataObjects, type CardContents} from './piv-objects.ts';

const MAX_TRIES = 3;
const APPLICATION_PIN = 0x80;
const PIN_BLOCK = 8;
const NOTHING: Buffer = Buffer.alloc(0);

function readPin(block: Buffer): string {
  return block.toString('latin1').replace(/\xff+$/, '');
}

export class PivCard {
  /** T=1, naming the PIV application and no vendor: OpenSC withholds algorithms from some cards it recognises. */
  readonly atr = hex('3b8b0180f9a0000003080000100048');
  pin: string;
  triesLeft = MAX_TRIES;
  /** Every APDU received. A VERIFY without data only asks for the status. */
  commands: Command[] = [];
  /** Awaited before each APDU is carried out: the place to stall, or to pull the card so that it never is. */
  beforeCommand?: (command: Command) => unknown;

  readonly #contents: CardContents;
  readonly #objects: Map<string, Buffer>;
  /** Only a YubiKey tells its serial number and version, which ykcs11 needs. */
  readonly #serial?: Buffer;
  #verified = false;
  #justVerified = false;
  #received = NOTHING;
  #unsent = NOTHING;

  constructor(contents: CardContents, {pin = '123456', gzip = false, yubiKey = false} = {}) {
    this.#serial = yubiKey ? randomBytes(4) : undefined;
    this.pin = pin;
    this.#contents = contents;
    this.#objects = dataObjects(contents, gzip);
  }

  reset(): void {
    this.#verified = this.#justVerified = false;
    this.#received = this.#unsent = NOTHING;
  }

  /** The response APDU, with chaining in both directions. */
  respond(command: Command): Buffer {
    const data = Buffer.concat([this.#received, command.data]);
    this.#received = command.chained ? data : NOTHING;
    const answer = command.chained ? STATUS.ok : this.#execute({...command, data});
    if (typeof answer === 'number') return uint16(answer);
    this.#unsent = answer.subarray(command.limit);
    const left = this.#unsent.length;
    const status = left === 0 ? STATUS.ok : STATUS.moreData | (left > 0xff ? 0 : left);
    return Buffer.concat([answer.subarray(0, command.limit), uint16(status)]);
  }

  #execute(command: Command): Answer {
    const {name, data} = command;
    const justVerified = this.#justVerified;
    this.#justVerified = false;
    switch (name) {
      case 'SELECT':
        return data.length >= 5 && data.equals(AID.subarray(0, data.length)) ? APPLICATION_PROPERTIES : STATUS.notFound;
      case 'GET DATA':
        return this.#objects.get(findTlv(data, 0x5c)?.toString('hex') ?? '') ?? STATUS.notFound;
      case 'GET RESPONSE':
        return this.#unsent;
      case 'VERIFY':
        return this.#verify(command);
      case 'CHANGE REFERENCE DATA':
        return this.#changePin(command);
      case 'GENERAL AUTHENTICATE':
        return this.#authenticate(command, justVerified);
      case 'GET SERIAL':
        return this.#serial ?? STATUS.unknownInstruction;
      case 'GET VERSION':
        return this.#serial ? Buffer.of(5, 2, 7) : STATUS.unknownInstruction;
      case 'UNKNOWN':
        return STATUS.unknownInstruction;
    }
  }

  #verify({p1, p2, data}: Command): number {
    if (p2 !== APPLICATION_PIN) return STATUS.unknownReference;
    if (p1 === 0xff) {
      this.#verified = false;
      return STATUS.ok;
    }
    if (this.triesLeft === 0) return STATUS.blocked;
    if (data.length === 0) return this.#verified ? STATUS.ok : STATUS.triesLeft | this.triesLeft;
    if (data.length !== PIN_BLOCK) return STATUS.wrongData;
    const status = this.#checkPin(data);
    this.#justVerified = this.#verified;
    return status;
  }

  #changePin({p2, data}: Command): number {
    if (p2 !== APPLICATION_PIN) return STATUS.unknownReference;
    if (this.triesLeft === 0) return STATUS.blocked;
    const newPin = readPin(data.subarray(PIN_BLOCK));
    if (data.length !== 2 * PIN_BLOCK || !/^\d{6,8}$/.test(newPin)) return STATUS.wrongData;
    const status = this.#checkPin(data.subarray(0, PIN_BLOCK));
    if (this.#verified) this.pin = newPin;
    return status;
  }

  #checkPin(block: Buffer): number {
    this.#verified = readPin(block) === this.pin;
    this.triesLeft = this.#verified ? MAX_TRIES : this.triesLeft - 1;
    return this.#verified ? STATUS.ok : STATUS.triesLeft | this.triesLeft;
  }

  #authenticate({p1, p2, data}: Command, justVerified: boolean): Answer {
    const slot = p2.toString(16) as PivSlot;
    const key = this.#contents[slot]?.privateKey;
    const algorithm = ALGORITHMS[p1];
    if (!key || !algorithm?.fits(key)) return STATUS.wrongParameters;
    const allowed = {'9a': this.#verified, '9c': justVerified, '9d': this.#verified, '9e': true};
    if (!allowed[slot]) return STATUS.notVerified;
    try {
      const template = findTlv(data, 0x7c);
      const challenge = findTlv(template, 0x81);
      const point = slot === '9d' ? findTlv(template, 0x85) : undefined;
      const result = challenge ? algorithm.respond(key, challenge) : point && algorithm.agree?.(key, point);
      return result ? tlv(0x7c, tlv(0x82, result)) : STATUS.wrongData;
    } catch {
      return STATUS.wrongData;
    }
  }
}
