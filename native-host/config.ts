import {X509Certificate} from 'node:crypto';
import {readFile} from 'node:fs/promises';
import {join, resolve} from 'node:path';
import * as v from 'valibot';
import {CardsignError, messageOf} from '../core/errors.ts';
import {cardsignHome} from './home.ts';
import {readVersionedFile} from './versioned-file.ts';

const CONFIG_VERSION = 1;
const PEM_CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]*-----END CERTIFICATE-----/g;

const Paths = v.optional(v.array(v.pipe(v.string(), v.nonEmpty('Expected a path'))), []);
const ConfigFile = v.strictObject({
  version: v.optional(v.literal(CONFIG_VERSION)),
  modules: Paths,
  caCertificates: Paths,
});

interface Config {
  /** Absolute paths of PKCS#11 modules. */
  modules: string[];
  /** DER. */
  caCertificates: Uint8Array[];
}

export async function loadConfig(): Promise<Config> {
  const home = cardsignHome();
  const file = await readVersionedFile(join(home, 'config.json'), CONFIG_VERSION, ConfigFile);
  if (!file) return {modules: [], caCertificates: []};

  const bundles = await Promise.all(file.caCertificates.map((path) => readCertificates(resolve(home, path))));
  return {modules: file.modules.map((path) => resolve(home, path)), caCertificates: bundles.flat()};
}

async function readCertificates(path: string): Promise<Uint8Array[]> {
  try {
    const bytes = await readFile(path);
    const encoded = bytes.toString('latin1').match(PEM_CERTIFICATE) ?? [bytes];
    return encoded.map((certificate) => new Uint8Array(new X509Certificate(certificate).raw));
  } catch (error) {
    throw new CardsignError(
      'host-failed',
      `config.json names ${path}, which cannot be read as PEM or DER certificates: ${messageOf(error)}`,
      {cause: error},
    );
  }
}
