import {spawnSync} from 'node:child_process';
import {createRequire} from 'node:module';
import {join} from 'node:path';
import {expect, test} from 'vitest';

test('a page that uses the whole API compiles, and each marked mistake does not', () => {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const project = join(import.meta.dirname, 'types');
  const {status, stdout} = spawnSync(process.execPath, [tsc, '--project', project], {encoding: 'utf8'});
  expect({status, stdout}).toEqual({status: 0, stdout: ''});
});
