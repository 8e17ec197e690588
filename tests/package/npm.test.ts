// The npm package as a site gets it: installed outside the checkout, with none of the development dependencies.
import {execFile} from 'node:child_process';
import {cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {pathToFileURL} from 'node:url';
import {promisify} from 'node:util';
import {expect, test} from 'vitest';
import {describeInBrowsers} from '../support/browser/kinds.ts';
import {DIST, ROOT} from '../support/build.ts';
import {expectSignature, newcomer, scratchFolder} from '../support/demo.ts';
import {makePdf} from '../support/pdf.ts';
import {intermediate, issue, root, toPem} from '../support/pki.ts';

async function run(cwd: string, [program, ...args]: string[], env = {}) {
  const options = {cwd, env: {...process.env, CARDSIGN_DIST: undefined, ...env}};
  const {stdout} = await promisify(execFile)(program, args, options).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

/** The sources alone, since packing the checkout would rebuild the dist/ that other tests are using. */
function copySources() {
  const folder = scratchFolder(tmpdir());
  const leftOut = ['.git', 'tests', ...readFileSync(join(ROOT, '.gitignore'), 'utf8').split('\n')];
  for (const name of readdirSync(ROOT).filter((each) => !leftOut.includes(each))) {
    cpSync(join(ROOT, name), join(folder, name), {recursive: true});
  }
  return folder;
}

async function tarball() {
  const folder = copySources();
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  // The git URL runs all of `prepare`. Here the build that exists is reused.
  cpSync(DIST, join(folder, 'dist'), {recursive: true});
  await run(folder, ['npm', 'run', 'build', '--', 'types']);
  await run(folder, ['npm', 'pack', '--ignore-scripts']);
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.tgz')),
  );
}

async function gitUrl() {
  const folder = copySources();
  const git = ['git', '-c', 'user.name=Test', '-c', 'user.email=test@example.test', '-c', 'commit.gpgsign=false'];
  for (const step of ['init', 'add .', 'commit -m Sources']) await run(folder, [...git, ...step.split(' ')]);
  return `git+${pathToFileURL(folder)}`;
}

/** Each source runs the demo in one browser, and has its types resolved in one way. */
const SOURCES = {
  chromium: {name: 'npm pack', make: tarball, resolution: {module: 'NodeNext'}},
  firefox: {name: 'a git URL', make: gitUrl, resolution: {module: 'Preserve', moduleResolution: 'Bundler'}},
};

const SERVER = `
import {readFileSync} from 'node:fs';
import {detect} from 'cardsign';
import {validateCertificate, verifyPdf} from 'cardsign/verify';
const [leaf, issuer, anchor] = process.argv.slice(2).map((name) => readFileSync(name));
const trust = {trustAnchors: [anchor], intermediates: [issuer], revocation: 'none'};
const path = await validateCertificate(leaf, trust);
const pdf = await verifyPdf(readFileSync('unsigned.pdf'), trust).catch((error) => error);
console.log(JSON.stringify({state: (await detect()).state, path: path.length, pdf: pdf.name}));`;

const TYPED = `
import {signForm, type LoginToken} from 'cardsign';
import {createNonce, verifyLogin} from 'cardsign/verify';
const token: LoginToken = await crypto.authenticate(createNonce());
const expected = {trustAnchors: [''], origin: '', nonce: ''};
export const name: string = (await verifyLogin(token, {...expected, revocation: 'none'})).signer.name;
// @ts-expect-error The revocation mode is required.
await verifyLogin(token, expected);
// @ts-expect-error The algorithm is required.
signForm(document.createElement('form'), {});`;

describeInBrowsers('the npm package', (kind) => {
  const {name, make, resolution} = SOURCES[kind];

  test(`installed from ${name} runs the demo, and both imports work with types`, {timeout: 600_000}, async () => {
    const site = scratchFolder(tmpdir());
    // With no types of Node's, and with the package's declarations checked.
    const compilerOptions = {
      ...resolution,
      target: 'ES2022',
      strict: true,
      noEmit: true,
      types: [],
      skipDefaultLibCheck: true,
    };
    const files = {
      'package.json': '{"type": "module", "private": true}',
      'tsconfig.json': JSON.stringify({compilerOptions, files: ['typed.ts']}),
      'typed.ts': TYPED,
      'server.js': SERVER,
      'leaf.pem': toPem((await issue({key: 'p256'})).certificate),
      'issuer.der': intermediate.certificate,
      'root.pem': toPem(root.certificate),
      'unsigned.pdf': makePdf(),
    };
    for (const [file, content] of Object.entries(files)) writeFileSync(join(site, file), content);
    await run(site, ['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', await make()]);

    const printed = await run(site, [process.execPath, 'server.js', 'leaf.pem', 'issuer.der', 'root.pem']);
    expect(JSON.parse(printed)).toEqual({state: 'extension-missing', path: 3, pdf: 'VerificationError'});
    expect(await run(site, [process.execPath, join(ROOT, 'node_modules/typescript/bin/tsc')])).toBe('');

    const {env, leftovers} = newcomer(kind);
    // Or npx would leave its own files in the newcomer's home.
    const npx = {npm_config_cache: join(site, 'cache'), npm_config_update_notifier: 'false'};
    const demo = ['npx', '--no', '--', 'cardsign', 'demo', '--browser', kind, '--headless'];
    await expectSignature(await run(site, demo, {...env, ...npx}));
    expect(leftovers()).toEqual([]);
  });
});
