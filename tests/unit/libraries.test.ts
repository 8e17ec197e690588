import {readdirSync, readFileSync} from 'node:fs';
import {join} from 'node:path';
import {describe, expect, test} from 'vitest';
import {ROOT} from '../support/build.ts';

const sources = ['core', 'content', 'background', 'extension', 'native-host'].flatMap((folder) =>
  readdirSync(join(ROOT, folder), {recursive: true, encoding: 'utf8'})
    .filter((file) => /\.tsx?$/.test(file))
    .map((file) => ({file: join(folder, file), text: readFileSync(join(ROOT, folder, file), 'utf8')})),
);

describe('Trust rule 10: primitives and parsers come from maintained libraries', () => {
  test('no source file holds the constants of a hash, a cipher or a curve', () => {
    const constants = /6a09e667|67452301|0x63,\s*0x7c|ffffffff00000001|6b17d1f2|7fffffffffffffff.*ffed/i;
    expect(sources.filter(({text}) => constants.test(text)).map(({file}) => file)).toEqual([]);
  });

  test('every library that the product imports is pinned by hash, and none is deprecated', () => {
    const {packages} = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));
    const imported = sources.flatMap(({text}) =>
      [...text.matchAll(/ from '(?!node:|\.)((?:@[^/]+\/)?[^/']+)[^']*';$/gm)].map(([, name]) => name),
    );
    expect(imported).toContain('@peculiar/asn1-x509');
    for (const name of new Set(imported)) {
      expect({...packages[''].dependencies, ...packages[''].devDependencies}).toHaveProperty([name]);
      expect(packages[`node_modules/${name}`], name).toHaveProperty('integrity');
      expect(packages[`node_modules/${name}`], name).not.toHaveProperty('deprecated');
    }
  });
});
