import {readFile, stat} from 'node:fs/promises';
import * as v from 'valibot';
import {CardsignError, messageOf} from '../core/errors.ts';
import {decodeTextFile} from './text-file.ts';

const MAX_MIB = 64;

const Versioned = v.object({version: v.number()});

/** Reads a JSON file of the given format version. Only a file that does not exist gives `undefined`. */
export async function readVersionedFile<Schema extends v.GenericSchema>(
  path: string,
  version: number,
  schema: Schema,
): Promise<v.InferOutput<Schema> | undefined> {
  const bytes = await readIfPresent(path);
  if (!bytes) return undefined;

  const json = parseJson(path, bytes);
  if (v.is(Versioned, json) && json.version > version) {
    throw new CardsignError(
      'host-outdated',
      `${path} was written by a newer Cardsign (format ${json.version}). Update Cardsign to use it.`,
    );
  }
  const parsed = v.safeParse(schema, json);
  if (parsed.success) return parsed.output;
  const [issue] = parsed.issues;
  throw new CardsignError('host-failed', `${path} is not valid at "${v.getDotPath(issue) ?? '.'}": ${issue.message}`);
}

async function readIfPresent(path: string): Promise<Buffer | undefined> {
  try {
    if ((await stat(path)).size > MAX_MIB * 2 ** 20) throw new Error(`it is over the limit of ${MAX_MIB} MiB`);
    return await readFile(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw new CardsignError('host-failed', `Cannot read ${path}: ${messageOf(error)}`, {cause: error});
  }
}

function parseJson(path: string, bytes: Buffer): unknown {
  try {
    return JSON.parse(decodeTextFile(bytes));
  } catch (error) {
    throw new CardsignError('host-failed', `${path} is not valid JSON: ${messageOf(error)}`, {cause: error});
  }
}
