import {X509Certificate} from 'node:crypto';
import {join, resolve} from 'node:path';
import * as v from 'valibot';
import {CardsignError, messageOf} from '../core/errors.ts';
import {cardsignHome, systemConfigFolder} from './home.ts';
import {readBounded} from './read-file.ts';
import {readVersionedFile} from './versioned-file.ts';

const CONFIG_VERSION = 1;
const MAX_BUNDLE_BYTES = 8 * 1024 * 1024;
const PEM_CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]*-----END CERTIFICATE-----/g;

const Path = v.pipe(v.string(), v.nonEmpty('Expected a path'));
const ModuleSetting = v.union([
  v.pipe(
    Path,
    v.transform((path) => ({path})),
  ),
  v.strictObject({path: Path, parameters: v.optional(v.string())}),
]);
const ConfigFile = v.strictObject({
  version: v.optional(v.literal(CONFIG_VERSION)),
  modules: v.optional(v.array(ModuleSetting), []),
  excludeModules: v.optional(v.array(Path), []),
  caCertificates: v.optional(v.array(Path), []),
  discovery: v.optional(v.boolean(), true),
  softwareToken: v.optional(v.boolean(), true),
  userModules: v.optional(v.boolean(), true),
});
type ConfigFile = v.InferOutput<typeof ConfigFile>;

export interface ConfiguredModule {
  /** Absolute. */
  path: string;
  /** Given to C_Initialize in pReserved. */
  parameters?: string;
  origin: 'administrator' | 'user';
}

export interface Config {
  modules: ConfiguredModule[];
  /** Absolute paths, file names or names of middleware. */
  excludeModules: string[];
  /** DER. */
  caCertificates: Uint8Array[];
  discovery: boolean;
  softwareToken: boolean;
  /** Whether modules that the user names are loaded. */
  userModules: boolean;
  /** What could not be read. */
  problems: unknown[];
}

/** An administrator's file that cannot be read may have forbidden anything. */
const WHEN_BROKEN = {administrator: {discovery: false, softwareToken: false, userModules: false}, user: {}};

/** The administrator's configuration and the user's, together. What either turns off is off. */
export async function loadConfig(systemFolder = systemConfigFolder()): Promise<Config> {
  const [system, user] = await Promise.all([
    readConfig(systemFolder, 'administrator'),
    readConfig(cardsignHome(), 'user'),
  ]);
  const userModules = system.userModules && user.userModules;
  return {
    modules: [...system.modules, ...(userModules ? user.modules : [])],
    excludeModules: [...system.excludeModules, ...user.excludeModules],
    caCertificates: [...system.caCertificates, ...user.caCertificates],
    discovery: system.discovery && user.discovery,
    softwareToken: system.softwareToken && user.softwareToken,
    userModules,
    problems: [...system.problems, ...user.problems],
  };
}

async function readConfig(folder: string, origin: ConfiguredModule['origin']): Promise<Config> {
  const problems: unknown[] = [];
  let file: ConfigFile = v.parse(ConfigFile, {});
  try {
    file = (await readVersionedFile(join(folder, 'config.json'), CONFIG_VERSION, ConfigFile)) ?? file;
  } catch (error) {
    problems.push(error);
    file = {...file, ...WHEN_BROKEN[origin]};
  }
  const caCertificates: Uint8Array[] = [];
  for (const path of file.caCertificates) {
    try {
      caCertificates.push(...(await readCertificates(resolve(folder, path))));
    } catch (error) {
      problems.push(error);
    }
  }
  const modules = file.modules.map((module) => ({...module, path: resolve(folder, module.path), origin}));
  return {...file, modules, caCertificates, problems};
}

async function readCertificates(path: string): Promise<Uint8Array[]> {
  try {
    const bytes = await readBounded(path, MAX_BUNDLE_BYTES, 'a file of certificates');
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
