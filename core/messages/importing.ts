/** What the window of `importUserCertificates` shows. */
import type {KeyDescription} from '../keys/description.ts';

export interface ShownImport {
  /** Each with its new certificate. `label` is the nickname. */
  keys: KeyDescription[];
  /** The page chose the nickname. */
  isNamedBySite: boolean;
  /** The names of the CAs whose certificates are stored too. */
  authorities: string[];
  /** The label of the token on which the keys were made. */
  tokenLabel: string;
  /** The page has asked for a backup. */
  suggestsBackup: boolean;
  /** The certificates, for the person to save where their card cannot take them. */
  pem: string;
}

/** A backup is a file that others may get hold of, and then guess at without limit. */
export const BACKUP_PASSWORD = {minLength: 8, maxLength: 256} as const;
