/** What may be done with which key, on every kind of token. */
import {CardsignError} from '../../core/errors.ts';
import {isPending} from '../../core/keys/enrolled.ts';
import type {Token, TokenKey} from '../../core/messages/host.ts';

const RULES = {
  pending: {holds: isPending, refusal: 'is not one that enrolment made and that waits for its certificate'},
  exportable: {holds: ({enrolment}) => enrolment?.exportable === true, refusal: 'was not made exportable'},
  'encryption-only': {holds: ({enrolment}) => enrolment?.usage === 'encrypt', refusal: 'is not for encryption alone'},
} satisfies Record<string, {holds(key: TokenKey): boolean; refusal: string}>;

export function findKey(token: Token, publicKey: string): TokenKey | undefined {
  return token.keys.find((key) => key.publicKey === publicKey);
}

export function expectKey(token: Token, publicKey: string, ...rules: (keyof typeof RULES)[]): TokenKey {
  const key = findKey(token, publicKey);
  if (!key) throw new CardsignError('key-unavailable', 'The token does not hold the key.');
  const broken = rules.find((rule) => !RULES[rule].holds(key));
  if (broken) throw new CardsignError('key-mismatch', `The key ${RULES[broken].refusal}.`);
  return key;
}

export function expectWritable({writable}: Token): void {
  if (!writable) throw new CardsignError('read-only', 'Only the issuer of this card can change what is on it.');
}

/** A key as it is listed: a pending one can do nothing, and a certified one only what it was made for. */
export function withinTerms(key: TokenKey): TokenKey {
  if (!key.enrolment) return key;
  const {usage} = key.enrolment;
  return {
    ...key,
    schemes: isPending(key) || usage === 'encrypt' ? [] : key.schemes,
    encryption: isPending(key) || usage === 'sign' ? [] : key.encryption,
  };
}
