import {readdirSync, readFileSync} from 'node:fs';
import {join} from 'node:path';
import {expect, test} from 'vitest';
import {ROOT} from '../../../scripts/build/root.ts';

function readAll(folder: string, name: RegExp) {
  return readdirSync(join(ROOT, folder), {recursive: true, encoding: 'utf8'})
    .filter((file) => name.test(file))
    .map((file) => readFileSync(join(ROOT, folder, file), 'utf8'));
}

const keys = readAll('extension/_locales/en', /\.json$/).flatMap((json) => Object.keys(JSON.parse(json) as object));
const source = [...readAll('extension', /\.tsx?$/), readFileSync(join(ROOT, 'manifest.json'), 'utf8')].join('\n');

test('every message is used', () => {
  expect(keys.filter((key) => !source.includes(`'${key}'`) && !source.includes(`__MSG_${key}__`))).toEqual([]);
});

// Keys in tables are held by their type.
test('every message that is asked for exists', () => {
  const asked = [...source.matchAll(/\bt\('(\w+)'|__MSG_(\w+)__/g)].map((match) => match[1] ?? match[2]);
  expect(asked).toContain('extensionName');
  expect(keys).toEqual(expect.arrayContaining(asked));
});

test('no two keys differ only in case, which browsers ignore', () => {
  expect(new Set(keys.map((key) => key.toLowerCase())).size).toBe(keys.length);
});
