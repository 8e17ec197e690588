import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {text} from 'node:stream/consumers';
import {describe, expect, it, onTestFinished} from 'vitest';
import {describeInBrowsers, findExecutable} from '../support/browser/kinds.ts';
import {DIST, ROOT, runCardsign} from '../support/build.ts';
import {expectSignature, newcomer, scratchFolder} from '../support/demo.ts';

function start(script, args, env) {
  const child = spawn(process.execPath, [script, ...args], {
    env: {...process.env, ...env},
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill());
  return {child, status: once(child, 'close').then(([status]) => status)};
}

// tests/package/npm.test.ts runs it to its end in each browser.
describeInBrowsers('the demo', (kind) => {
  it('cleans up after Ctrl-C', async () => {
    const {env, leftovers} = newcomer(kind);
    const {child, status} = start(join(DIST, 'cli', 'cardsign.js'), ['demo', '--browser', kind, '--headless'], env);
    child.stdout.on('data', (line) => String(line).includes('Signing through') && child.kill('SIGINT'));
    expect(await status).toBe(130);
    expect(leftovers()).toEqual([]);
  });
});

describe('npm start', () => {
  const noDisplayMeansHeadless = process.platform === 'linux' && (findExecutable('chromium') || process.env.CI);

  it.runIf(noDisplayMeansHeadless)(
    'builds, and signs headless where there is no display',
    {timeout: 300_000},
    async () => {
      // Not DIST, which other tests are using; inside the repository, so that the build finds its dependencies.
      const env = {...newcomer('chromium').env, CARDSIGN_DIST: scratchFolder(join(ROOT, '.cache'))};
      const {child, status} = start(join(ROOT, 'scripts', 'start.js'), [], env);
      const output = await text(child.stdout);
      expect(await status).toBe(0);
      await expectSignature(output);
    },
  );
});

describe('cardsign demo without a usable browser', () => {
  it.each([
    [['--browser', 'mosaic'], {}, 'chromium, chrome, edge, brave, firefox'],
    [[], {CARDSIGN_BROWSER: '/no/such/browser'}, 'CARDSIGN_BROWSER names /no/such/browser'],
  ])('explains %j %j', async (args, env, message) => {
    const {status, stderr} = await runCardsign(['demo', ...args], {env});
    expect(status).toBe(1);
    expect(stderr).toContain(message);
  });

  it.runIf(process.platform === 'linux')('passes over a snap and names the command that installs one', async () => {
    const PATH = scratchFolder(tmpdir());
    writeFileSync(join(PATH, 'firefox'), '#!/bin/sh\nexec /snap/bin/firefox "$@"\n');
    writeFileSync(join(PATH, 'dnf'), '');
    const {status, stderr} = await runCardsign(['demo'], {env: {PATH, CARDSIGN_BROWSER: ''}});
    expect(status).toBe(1);
    expect(stderr).toContain('sudo dnf install chromium');
  });
});
