import {mkdir, readFile, writeFile} from 'node:fs/promises';
import {dirname, join} from 'node:path';
import {ROOT} from '../build/root.ts';

/** Copies a file of templates/, with each {{name}} filled in and the line ends that its system needs. */
export async function writeTemplate(name: string, target: string, values: Record<string, string> = {}): Promise<void> {
  const template = await readFile(join(ROOT, 'scripts', 'package', 'templates', name), 'utf8');
  const text = template.replace(/\{\{(\w+)\}\}/g, (_, key: string) => {
    if (values[key] === undefined) throw new Error(`The template ${name} needs a value for "${key}".`);
    return values[key];
  });
  await mkdir(dirname(target), {recursive: true});
  await writeFile(target, text.replace(/\r?\n/g, name.startsWith('windows/') ? '\r\n' : '\n'), {
    mode: text.startsWith('#!') ? 0o755 : 0o644,
  });
}
