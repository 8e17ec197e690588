import type {PinStatus} from '../../core/messages/host.ts';
import {CKF, CKR} from './binding/constants.ts';
import type {Library} from './binding/library.ts';
import {decodeText, type Ulong} from './binding/types.ts';

export interface TokenInfo {
  label: string;
  manufacturer: string;
  model: string;
  serialNumber: string;
  initialized: boolean;
  loginRequired: boolean;
  writeProtected: boolean;
  pin: PinStatus;
}

type RawTokenInfo = Record<'label' | 'manufacturer' | 'model' | 'serialNumber', Uint8Array> &
  Record<'flags' | 'minPinLength' | 'maxPinLength', Ulong>;

const LONGEST_PIN = 256;
const CKF_LOGIN_REQUIRED = 0x4;
/** What CACKey calls every reader. */
const NAMELESS = 'CACKey Slot';

/** The gravest first. */
const TRIES_OF_FLAG = [
  [CKF.USER_PIN_LOCKED, {tries: 'locked', triesLeft: 0}],
  [CKF.USER_PIN_FINAL_TRY, {tries: 'final', triesLeft: 1}],
  [CKF.USER_PIN_COUNT_LOW, {tries: 'low'}],
] as const;

/** A module that does not know a limit gives 0 or all ones. */
function pinLimit(value: Ulong, fallback: number): number {
  return value >= 1 && value <= LONGEST_PIN ? Number(value) : fallback;
}

function pinStatusOf(info: RawTokenInfo): PinStatus {
  const flags = Number(info.flags);
  return {
    ...(TRIES_OF_FLAG.find(([flag]) => flags & flag)?.[1] ?? {tries: 'unknown'}),
    // Never 0: OpenSC answers an empty PIN with success if the card is still unlocked.
    minLength: pinLimit(info.minPinLength, 1),
    maxLength: pinLimit(info.maxPinLength, LONGEST_PIN),
    keypad: Boolean(flags & CKF.PROTECTED_AUTHENTICATION_PATH),
  };
}

/** A place for a token: for most modules, a reader. */
export class Slot {
  readonly library: Library;
  readonly id: Ulong;

  constructor(library: Library, id: Ulong) {
    this.library = library;
    this.id = id;
  }

  static withTokens(library: Library): Slot[] {
    return library.list('C_GetSlotList', 1).map((id) => new Slot(library, id));
  }

  /** Undefined where the module does not name the reader. */
  description(): string | undefined {
    const info: {description?: Uint8Array} = {};
    this.library.call('C_GetSlotInfo', this.id, info);
    const text = decodeText(info.description);
    return text === '' || text === NAMELESS ? undefined : text;
  }

  mechanisms(): Ulong[] {
    return this.library.list('C_GetMechanismList', this.id);
  }

  /** In bits. Undefined where the module does not say. */
  keySizes(mechanism: number): {min: number; max: number} | undefined {
    const info: {minKeySize?: Ulong; maxKeySize?: Ulong} = {};
    if (this.library.attempt('C_GetMechanismInfo', this.id, mechanism, info) !== CKR.OK) return undefined;
    return {min: Number(info.minKeySize), max: Number(info.maxKeySize)};
  }

  /** Costs card commands: OpenSC asks the card for the PIN's state each time. */
  tokenInfo(): TokenInfo {
    const info = {} as RawTokenInfo;
    this.library.call('C_GetTokenInfo', this.id, info);
    return {
      label: decodeText(info.label),
      manufacturer: decodeText(info.manufacturer),
      model: decodeText(info.model),
      serialNumber: decodeText(info.serialNumber),
      initialized: Boolean(Number(info.flags) & CKF.TOKEN_INITIALIZED),
      loginRequired: Boolean(Number(info.flags) & CKF_LOGIN_REQUIRED),
      writeProtected: Boolean(Number(info.flags) & CKF.WRITE_PROTECTED),
      pin: pinStatusOf(info),
    };
  }
}
