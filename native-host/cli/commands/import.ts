import {pairCredentials} from '../../software-token/credentials.ts';
import {importCredentials, type ImportOutcome} from '../../software-token/import.ts';
import {openPkcs12, parsePkcs12} from '../../software-token/pkcs12/read.ts';
import {readTokenFile, tokenPath} from '../../software-token/token-file.ts';
import {readBounded} from '../../read-file.ts';
import {openSecretReader} from '../secrets.ts';
import {print} from '../terminal.ts';
import {askTokenPin} from '../token-pin.ts';

const MAX_FILE_BYTES = 10 * 1024 * 1024;

const OUTCOME_WORDS: Record<ImportOutcome['change'], string> = {
  added: 'Imported',
  'certificate-added': 'Added a certificate to',
  none: 'Already in the token:',
};

export async function importFile(path: string): Promise<void> {
  const file = parsePkcs12(await readBounded(path, MAX_FILE_BYTES, 'a PKCS#12 file'));
  const isNewToken = (await readTokenFile()) === undefined;

  const secrets = openSecretReader();
  try {
    const credentials = pairCredentials(openPkcs12(file, await secrets.ask("the file's password")));
    const pin = await askTokenPin(secrets, {isNewToken});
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
