import {execFileSync} from 'node:child_process';
import {existsSync} from 'node:fs';
import {join, posix} from 'node:path';
import {parseAst} from 'rolldown/parseAst';
import * as v from 'valibot';
import {expect, test, vi} from 'vitest';
import {Policy} from '../../background/sites/policy-format.ts';
import {HOST_METHODS, HostReply, HostRequest} from '../../core/messages/host.ts';
import {loadConfig} from '../../native-host/config.ts';
import packageJson from '../../package.json';
import {MANIFESTS} from '../../scripts/build/manifest.ts';
import {writePayload} from '../../sdk/form/payload.ts';
import {ROOT} from '../support/build.ts';
import {PAGES, readPage, sample, samples} from '../support/manual.ts';
import {root, toPem} from '../support/pki.ts';
import {folderWith} from '../support/run-sample.ts';

const pages = new Map(PAGES.map((path) => [path, readPage(path)]));
const links = [...pages].flatMap(([from, page]) =>
  page.links
    .filter((href) => !URL.canParse(href))
    .map((href) => {
      const [path, anchor] = href.split('#');
      return {from, to: path ? posix.join(posix.dirname(from), path) : from, anchor};
    }),
);

test('every relative link and anchor resolves', () => {
  const resolves = ({to, anchor}) => (anchor ? pages.get(to)?.anchors.includes(anchor) : existsSync(join(ROOT, to)));
  expect(links.filter((link) => !resolves(link))).toEqual([]);
});

test('the README leads to every page', () => {
  const listed = links.filter(({from}) => from === 'README.md').map(({to}) => to);
  expect(PAGES.filter((path) => !listed.includes(path))).toEqual(['README.md']);
});

const PARSERS = {
  js: (source) => parseAst(source),
  ts: (source) => parseAst(source, {lang: 'ts'}),
  json: (source) => JSON.parse(source),
  sh: (input) => execFileSync('bash', ['-n'], {input}),
};

test('every sample parses', () => {
  for (const {place, language, source} of [...pages.values()].flatMap((page) => page.samples)) {
    expect(() => PARSERS[language]?.(source), place).not.toThrow();
  }
});

test('every npm script and every path of the tree that a page names exists', () => {
  const named = (pattern) => [...pages.values()].flatMap(({text}) => text.match(pattern) ?? []);
  const scripts = named(/(?<=npm run )[a-z]+/g);
  const paths = named(
    /(?<=[` ])(?:background|content|core|demo|extension|native-host|scripts|sdk|tests)\/[\w./-]*[\w/]/g,
  );
  expect(Math.min(scripts.length, paths.length)).toBeGreaterThan(0);
  expect(scripts.filter((name) => !(name in packageJson.scripts))).toEqual([]);
  expect(paths.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});

test("a form's entries give the sample payload", () => {
  const payload = writePayload([
    ['amount', '1 200 €'],
    ['extras', 'meals'],
    ['receipt', {name: 'hotel.pdf', size: 48213, sha256: '9f86…'}],
    ['extras', 'hotel'],
  ]);
  expect(payload).toBe(JSON.stringify(JSON.parse(sample('docs/forms.md', 'json'))));
});

test.for([
  ['permission', 'docs/deployment.md', Object.values(MANIFESTS).flatMap(({permissions}) => permissions)],
  ['policy', 'docs/deployment.md', Object.keys(Policy.entries)],
] as const)('every %s is in %s', ([, path, names]) => {
  expect(names.filter((name) => !pages.get(path).text.includes(`\`${name}\``))).toEqual([]);
});

test('the host takes the sample configuration', async ({onTestFinished}) => {
  const files = {'config.json': sample('docs/configuration.md', 'json'), 'agency-cas.pem': toPem(root.certificate)};
  vi.stubEnv('CARDSIGN_HOME', folderWith(files));
  onTestFinished(() => vi.unstubAllEnvs());
  const config = await loadConfig(folderWith({}));
  expect(config).toMatchObject({problems: [], excludeModules: ['CACKey'], caCertificates: [root.certificate]});
  expect(config.modules).toHaveLength(2);
});

test("the protocol's sample messages fit its schemas", () => {
  // An ellipsis stands for more base64.
  const lines = samples('docs/protocol.md', 'text').flatMap((text) => text.replaceAll('…', 'AAAA').split(/\n(?=[<>])/));
  const methods = new Map();
  for (const line of lines) {
    const message = JSON.parse(line.slice(1));
    const {id, type = 'params'} = message;
    v.parse(line.startsWith('>') ? HostRequest : HostReply, message);
    if (message.method) methods.set(id, HOST_METHODS[message.method]);
    if (type !== 'error') expect(v.parse(methods.get(id)[type], message[type]), line).toMatchObject(message[type]);
  }
});
