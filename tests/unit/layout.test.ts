import {ESLint} from 'eslint';
import tseslint from 'typescript-eslint';
import {describe, expect, it} from 'vitest';

// The project's own configuration. These files are not on disk, so they have no type information.
const eslint = new ESLint({overrideConfig: tseslint.configs.disableTypeChecked});
const GUARDS = ['cardsign/layout', 'no-restricted-globals', 'no-restricted-syntax'];

async function complaints(filePath, code) {
  const [result] = await eslint.lintText(code, {filePath});
  return result.messages.filter(({fatal, ruleId}) => fatal || GUARDS.includes(ruleId)).map(({message}) => message);
}

describe('the lint rules that hold the layout', {timeout: 60_000}, () => {
  it.each([
    ['core/a/b.ts', `import '../../background/main.ts';`, 'core/ may not import background/main.ts'],
    ['core/a.ts', `import 'node:fs';`, 'outside Node'],
    ['core/a.ts', `import 'crypto';`, 'outside Node'],
    ['core/a.ts', `import 'webextension-polyfill';`, 'outside the extension'],
    ['core/a.ts', `Buffer.from('');`, 'pure logic'],
    ['core/a.ts', `globalThis.document;`, 'pure logic'],
    ['content/a.ts', `import {a} from '../core/messages/host.ts';`, 'may not import core/messages/host.ts'],
    ['background/a.ts', `export * from '../extension/a.ts';`, 'may not import extension/a.ts'],
    ['extension/a.ts', `await import('../native-host/a.ts');`, 'may not import native-host/a.ts'],
    ['extension/a.ts', `type A = import('../background/a.ts').A;`, 'may not import background/a.ts'],
    ['native-host/a.ts', `import '../sdk/verify.ts';`, 'may not import sdk/verify.ts'],
    ['demo/a.ts', `import '../core/errors.ts';`, 'may not import core/errors.ts'],
    ['native-host/a.ts', `import 'node:https';`, 'no network request'],
    ['background/a.ts', `fetch('/');`, 'no network request'],
    ['extension/a.ts', `new window.WebSocket('/');`, 'no network request'],
    ['demo/site/a.js', `document.body.innerHTML = '';`, 'stays text'],
    ['extension/a.tsx', `<p dangerouslySetInnerHTML={{__html: ''}} />;`, 'stays text'],
  ])('refuse in %s: %s', async (file, code, message) => {
    expect(await complaints(file, code)).toEqual([expect.stringContaining(message)]);
  });

  it.each([
    ['core/a/b.ts', `import '../errors.ts'; import 'valibot';`],
    ['content/a.ts', `import type {A} from '../core/messages/host.ts'; import '../core/algorithms/a.ts';`],
    ['background/a/b.ts', `import '../../core/errors.ts'; import 'webextension-polyfill';`],
    ['native-host/cli/a.ts', `import '../../sdk/verify.ts'; import '../tokens/provider.ts'; import 'node:fs';`],
    ['demo/a.ts', `import '../sdk/verify.ts'; import 'node:http';`],
  ])('allow in %s: %s', async (file, code) => {
    expect(await complaints(file, code)).toEqual([]);
  });
});
