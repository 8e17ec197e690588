import {randomBytes} from 'node:crypto';
import {CardsignError} from '../../../core/errors.ts';
import {SECRET_ALGORITHM_NAMES, type SecretAlgorithm} from '../../../core/secrets/algorithms.ts';
import {isSecretName, MAX_SECRET_NAME_LENGTH} from '../../../core/secrets/names.ts';
import {addSecret, checkCanAdd, checkCanRemove, removeSecret} from '../../software-token/secrets.ts';
import {readTokenFile, tokenPath} from '../../software-token/token-file.ts';
import {decodeMasterSecret, type SecretEncoding} from '../master-secret.ts';
import {readBounded} from '../../read-file.ts';
import {openSecretReader, type SecretReader} from '../secrets.ts';
import {print} from '../terminal.ts';
import {askTokenPin} from '../token-pin.ts';

const GENERATED_BYTES = 32;
const MAX_FILE_BYTES = 8192;

const ALIASES: Record<string, SecretAlgorithm> = {
  HMAC: 'HMAC-SHA-256',
  HS256: 'HMAC-SHA-256',
  HS384: 'HMAC-SHA-384',
  HS512: 'HMAC-SHA-512',
};

export interface ProvisionOptions {
  algorithm?: string;
  file?: string;
  encoding: SecretEncoding;
  generate?: boolean;
  list?: boolean;
  remove?: boolean;
}

export async function provision(name: string | undefined, options: ProvisionOptions): Promise<void> {
  if (options.list) return list();
  if (name === undefined) throw new CardsignError('invalid-argument', 'Give the name of the secret, or --list.');
  const secrets = openSecretReader();
  try {
    await (options.remove ? remove(name, secrets) : add(name, options, secrets));
  } finally {
    secrets.close();
  }
}

async function list(): Promise<void> {
  const secrets = (await readTokenFile())?.secrets ?? [];
  if (secrets.length === 0) print('The software token holds no secret.');
  for (const {name, algorithm} of secrets) print(`${name} (${algorithm})`);
}

async function remove(name: string, secrets: SecretReader): Promise<void> {
  checkCanRemove(await readTokenFile(), name);
  await removeSecret(name, await askTokenPin(secrets, {isNewToken: false}));
  print(`Removed "${name}". A site that was given a key from it keeps that key until its grant is revoked.`);
}

async function add(name: string, options: ProvisionOptions, secrets: SecretReader): Promise<void> {
  if (!isSecretName(name)) {
    const rule = `1 to ${MAX_SECRET_NAME_LENGTH} characters, no "*", none invisible, and no space at either end`;
    throw new CardsignError('invalid-argument', `A secret's name has ${rule}.`);
  }
  const algorithm = algorithmNamed(options.algorithm);
  const file = await readTokenFile();
  checkCanAdd(file, name);

  const value = await obtainSecret(options, secrets);
  try {
    await addSecret({name, algorithm}, value, await askTokenPin(secrets, {isNewToken: !file}));
    print(`Provisioned "${name}" (${algorithm}) in ${tokenPath()}`);
    if (!options.generate) return;
    print('Give this secret to your server now. It cannot be shown again.');
    print(value.toString('hex'));
  } finally {
    value.fill(0);
  }
}

function algorithmNamed(given = ''): SecretAlgorithm {
  const name = given.toUpperCase();
  const algorithm = ALIASES[name] ?? SECRET_ALGORITHM_NAMES.find((known) => known === name);
  if (algorithm) return algorithm;
  const known = ['HMAC', ...SECRET_ALGORITHM_NAMES].join(', ');
  throw new CardsignError('unsupported-algorithm', `--algorithm must be one of ${known}.`);
}

async function obtainSecret({generate, file, encoding}: ProvisionOptions, secrets: SecretReader): Promise<Buffer> {
  if (generate) return randomBytes(GENERATED_BYTES);
  if (file !== undefined) return decodeMasterSecret(await readBounded(file, MAX_FILE_BYTES, 'a secret'), encoding);
  if (encoding === 'raw') throw new CardsignError('invalid-argument', '--encoding raw needs --file.');
  return decodeMasterSecret(Buffer.from(await secrets.ask(`the secret in ${encoding}`)), encoding);
}
