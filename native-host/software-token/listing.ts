import {CardsignError} from '../../core/errors.ts';
import {LIMITS, MIN_RSA_BITS} from '../../core/limits.ts';
import {CurveName, type Token} from '../../core/messages/host.ts';
import {withinTerms} from '../enrolment/rules.ts';
import {KEY_TYPES} from './key-types.ts';
import type {StoredKey, TokenFile} from './token-file.ts';
import {PIN_STATUS} from './vault.ts';

/** Stands for the token while it has no file. */
export const BLANK_TOKEN: Token = {
  id: 'software:blank',
  kind: 'software',
  label: 'Software token',
  pin: PIN_STATUS,
  keys: [],
  writable: {rsaBits: {min: MIN_RSA_BITS, max: LIMITS.modulusLength}, curves: CurveName.options, exports: true},
  caCertificates: [],
};

function idOf(file: TokenFile): string {
  return `software:${file.id}`;
}

export function toToken(file: TokenFile | undefined): Token {
  if (!file) return BLANK_TOKEN;
  const keys = file.keys.map(({publicKey, label, certificates, type, enrolment}) => {
    const {schemes, encryption} = KEY_TYPES[type];
    return withinTerms({publicKey, label, certificates, schemes, encryption, ...(enrolment && {enrolment})});
  });
  const secrets = file.secrets?.map(({name, algorithm}) => ({name, algorithms: [algorithm]}));
  return {...BLANK_TOKEN, id: idOf(file), keys, ...(secrets && {secrets}), caCertificates: file.caCertificates};
}

export function expectToken(file: TokenFile | undefined, id: string): TokenFile {
  if (!file) throw new CardsignError('card-removed', 'The software token no longer exists.');
  if (idOf(file) !== id) throw new CardsignError('card-changed', 'The software token was replaced by another.');
  return file;
}

export function expectStoredKey(file: TokenFile, publicKey: string): StoredKey {
  const key = file.keys.find((stored) => stored.publicKey === publicKey);
  if (!key) throw new CardsignError('card-changed', 'The software token no longer holds the chosen key.');
  return key;
}
