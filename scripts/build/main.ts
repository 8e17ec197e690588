/** `npm run build [-- PART…]`. CARDSIGN_DIST moves the output. */
import {resolve} from 'node:path';
import {buildExtensions} from './extension.ts';
import {buildCommand, buildDemo} from './node.ts';
import {ROOT} from './root.ts';
import {buildSdk} from './sdk.ts';
import {buildTypes} from './types.ts';

const PARTS: Record<string, (dist: string) => Promise<void>> = {
  extension: buildExtensions,
  cli: buildCommand,
  demo: buildDemo,
  sdk: buildSdk,
  types: buildTypes,
};
/** The declarations take as long as all the rest, and only the npm package needs them. */
const USUAL = Object.keys(PARTS).filter((name) => name !== 'types');

const dist = resolve(process.env.CARDSIGN_DIST ?? resolve(ROOT, 'dist'));
const requested = process.argv.slice(2);

for (const name of requested.length > 0 ? requested : USUAL) {
  const buildPart = PARTS[name];
  if (!buildPart) throw new Error(`There is no part "${name}". The parts are: ${Object.keys(PARTS).join(', ')}.`);
  await buildPart(dist);
  console.error(`Built ${name}`);
}
