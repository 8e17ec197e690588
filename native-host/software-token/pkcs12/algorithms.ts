import {CardsignError} from '../../../core/errors.ts';
import {at, oidOf, type Asn1} from './asn1.ts';

export type Hash = 'sha1' | 'sha256' | 'sha384' | 'sha512';

export interface Cipher {
  /** Node's name for it. */
  name: string;
  keyLength: number;
}

export const MAC_HASHES: Record<string, Hash> = {
  '1.3.14.3.2.26': 'sha1',
  '2.16.840.1.101.3.4.2.1': 'sha256',
  '2.16.840.1.101.3.4.2.2': 'sha384',
  '2.16.840.1.101.3.4.2.3': 'sha512',
};

export const HMAC_HASHES: Record<string, Hash> = {
  '1.2.840.113549.2.7': 'sha1',
  '1.2.840.113549.2.9': 'sha256',
  '1.2.840.113549.2.10': 'sha384',
  '1.2.840.113549.2.11': 'sha512',
};

export const PBES2_CIPHERS: Record<string, Cipher> = {
  '1.2.840.113549.3.7': {name: 'des-ede3-cbc', keyLength: 24},
  '2.16.840.1.101.3.4.1.2': {name: 'aes-128-cbc', keyLength: 16},
  '2.16.840.1.101.3.4.1.22': {name: 'aes-192-cbc', keyLength: 24},
  '2.16.840.1.101.3.4.1.42': {name: 'aes-256-cbc', keyLength: 32},
};

/** RFC 7292, appendix C. */
export const LEGACY_CIPHERS: Record<string, Cipher> = {
  '1.2.840.113549.1.12.1.3': {name: 'des-ede3-cbc', keyLength: 24},
  '1.2.840.113549.1.12.1.4': {name: 'des-ede-cbc', keyLength: 16},
  '1.2.840.113549.1.12.1.5': {name: 'rc2-cbc', keyLength: 16},
  '1.2.840.113549.1.12.1.6': {name: 'rc2-cbc', keyLength: 5},
};

/** The table's row for a structure that starts with an object identifier. */
export function lookUp<Row>(table: Record<string, Row>, identified: Asn1): Row {
  const oid = oidOf(at(identified, 0));
  const row = table[oid];
  if (row) return row;
  throw new CardsignError(
    'unsupported-algorithm',
    `The file is protected in a way that Cardsign does not know (${oid}). Export it again with AES or Triple DES.`,
  );
}
