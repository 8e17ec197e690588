import {mkdir, readdir, readFile, writeFile} from 'node:fs/promises';
import {join} from 'node:path';

/** Merges each language's files, one per subject, into the messages.json that browsers read. */
export async function buildLocales(source: string, target: string): Promise<void> {
  for (const language of await readdir(source)) {
    const messages: Record<string, unknown> = {};
    for (const file of await readdir(join(source, language))) {
      const subject = JSON.parse(await readFile(join(source, language, file), 'utf8')) as Record<string, unknown>;
      const repeated = Object.keys(subject).find((key) => key in messages);
      if (repeated) throw new Error(`The message "${repeated}" in ${language}/${file} is defined twice.`);
      Object.assign(messages, subject);
    }
    await mkdir(join(target, language), {recursive: true});
    await writeFile(join(target, language, 'messages.json'), JSON.stringify(messages, null, 2));
  }
}
