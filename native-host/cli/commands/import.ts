import {readFile, stat} from 'node:fs/promises';
import {CardsignError, messageOf} from '../../../core/errors.ts';
import {pairCredentials} from '../../software-token/credentials.ts';
import {importCredentials, type ImportOutcome} from '../../software-token/import.ts';
import {openPkcs12, parsePkcs12} from '../../software-token/pkcs12/read.ts';
import {readTokenFile, tokenPath} from '../../software-token/token-file.ts';
import {PIN_STATUS} from '../../software-token/vault.ts';
import {openSecretReader, type SecretReader} from '../secrets.ts';
import {print} from '../terminal.ts';

const MAX_FILE_BYTES = 10 * 1024 * 1024;

const OUTCOME_WORDS: Record<ImportOutcome['change'], string> = {
  added: 'Imported',
  'certificate-added': 'Added a certificate to',
  none: 'Already in the token:',
};

export async function importFile(path: string): Promise<void> {
  const file = parsePkcs12(await readBounded(path));
  const isNewToken = (await readTokenFile()) === undefined;

  const secrets = openSecretReader();
  try {
    const credentials = pairCredentials(openPkcs12(file, await secrets.ask("the file's password")));
    const pin = await (isNewToken && secrets.interactive
      ? choosePin(secrets)
      : secrets.ask("the software token's PIN"));
    for (const {label, change} of await importCredentials(credentials, pin)) {
      print(`${OUTCOME_WORDS[change]} "${label}"`);
    }
    for (const {label, certificates} of credentials.keys) {
      if (certificates.length === 0) print(`The file has no certificate for "${label}".`);
    }
    print(`The software token is in ${tokenPath()}`);
  } finally {
    secrets.close();
  }
}

async function readBounded(path: string): Promise<Buffer> {
  try {
    if ((await stat(path)).size > MAX_FILE_BYTES) throw new Error('it is too large to be a PKCS#12 file');
    return await readFile(path);
  } catch (cause) {
    throw new CardsignError('invalid-argument', `Cannot read ${path}: ${messageOf(cause)}`, {cause});
  }
}

async function choosePin(secrets: SecretReader): Promise<string> {
  print('Choose the PIN that you will type to sign. A long phrase is safest. It cannot be recovered.');
  const pin = await secrets.ask(`a new PIN (${PIN_STATUS.minLength} characters or more)`);
  if (pin === (await secrets.ask('the new PIN again'))) return pin;
  throw new CardsignError('invalid-argument', 'The two PINs differ. Nothing was imported.');
}
