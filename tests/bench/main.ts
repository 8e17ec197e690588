/** `npm run bench -- [ROW…]`: measures the built product, and prints the table of docs/performance.md. */
import {readdirSync} from 'node:fs';
import {cpus, loadavg} from 'node:os';
import {basename, join} from 'node:path';
import {chosenKinds} from '../support/browser/kinds.ts';
import type {Figure, Row} from './row.ts';
import {inScene} from './scene.ts';
import {toTable} from './table.ts';

const known = readdirSync(join(import.meta.dirname, 'rows')).map((file) => basename(file, '.ts'));
const named = process.argv.slice(2);
const unknown = named.find((name) => !known.includes(name));
if (unknown !== undefined) {
  console.error(`There is no row "${unknown}". The rows are: ${known.join(', ')}.`);
  process.exit(2);
}

// It would slow the Node that we are compared with, and not the host, whose launcher unsets it.
delete process.env.NODE_EXTRA_CA_CERTS;
process.env.CARDSIGN_BROWSERS ||= 'chromium';
for (const kind of chosenKinds()) {
  const machine = `${cpus().length} cores of ${cpus()[0]?.model}, load ${loadavg()[0]?.toFixed(1)} at the start`;
  const figures: Figure[] = [];
  for (const name of named.length > 0 ? named : known) {
    const {row} = (await import(`./rows/${name}.ts`)) as {row: Row};
    if (row.onlyByName && named.length === 0) continue;
    const start = Date.now();
    try {
      figures.push(...(await inScene(kind, (scene) => row.measure(scene))));
      console.error(`${name} took ${Math.round((Date.now() - start) / 1000)} s`);
    } catch (error) {
      console.error(`${name} failed:`, error);
      process.exitCode = 1;
    }
  }
  console.log(`\nIn ${kind}, with Node ${process.versions.node}, on ${machine}:\n\n${toTable(figures)}`);
}
