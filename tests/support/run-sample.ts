/** Runs a sample of the manual where its reader would: in a page, in Node or in a shell. */
import {execFileSync} from 'node:child_process';
import {writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {pathToFileURL} from 'node:url';
import type {Tab} from './browser/index.ts';
import {DIST} from './build.ts';
import {scratchFolder} from './demo.ts';

export interface Surroundings {
  /** Code that declares what the sample takes for granted. */
  given?: string;
  /** An expression over the sample's variables, which comes back as JSON. */
  outcome?: string;
}

type Files = Record<string, string | Uint8Array>;

/** Code that declares these values. */
export function declare(values: Record<string, unknown>): string {
  return `const {${Object.keys(values).join()}} = ${JSON.stringify(values)};`;
}

export function folderWith(files: Files): string {
  const folder = scratchFolder(tmpdir());
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** The test CA publishes no revocation. */
const offline = (source: string) => source.replace(/(revocation:? '?)online/g, '$1none');

export function startInPage(tab: Tab, source: string, {given = '', outcome = 'null'}: Surroundings = {}) {
  return tab.start(async (text) => {
    // Vitest would rewrite an `import()` that it could see.
    const load = new Function('url', 'return import(url)');
    return (await load(URL.createObjectURL(new Blob([text], {type: 'text/javascript'})))).default;
  }, `${given}\n${source}\nexport default ${outcome};`);
}

/** Gives what the sample prints, and then its outcome. */
export function runInNode(source: string, {given = '', outcome}: Surroundings, files: Files = {}): string {
  const program = `${given}\n${offline(source)}\n${outcome ? `console.log(${outcome});` : ''}`;
  const input = program.replaceAll("'cardsign/verify'", `'${pathToFileURL(join(DIST, 'verify/index.js')).href}'`);
  const cwd = folderWith(files);
  return execFileSync(process.execPath, ['--input-type=module'], {cwd, input, encoding: 'utf8'}).trim();
}

/** Gives what the commands print, and throws at the first that fails. `cardsign` keeps its files in `cwd`. */
export function runInShell(source: string, cwd: string, {env = {}, input = ''} = {}): string {
  const script = `cardsign() { "$NODE" "$CARDSIGN" "$@"; }\n${offline(source)}`;
  const own = {
    NODE: process.execPath,
    CARDSIGN: join(DIST, 'cli/cardsign.js'),
    CARDSIGN_HOME: cwd,
    CARDSIGN_MODULES: '',
  };
  const options = {cwd, input, env: {...process.env, ...own, ...env}, encoding: 'utf8', stdio: 'pipe'} as const;
  return execFileSync('bash', ['-eo', 'pipefail', '-c', script], options);
}
