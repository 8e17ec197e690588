/** The links "service" and "reader". */
import {execFile} from 'node:child_process';
import {promisify} from 'node:util';
import {broken, ok, remedy, skipped, type Finding} from './finding.ts';
import type {PcscAnswer} from './pcsc.ts';
import {COMMAND_SCRIPT, installCommands, serviceRemedy} from './system.ts';

const PATIENCE_SECONDS = 8;

export async function probeReaders(): Promise<PcscAnswer> {
  try {
    const options = {timeout: PATIENCE_SECONDS * 1000, killSignal: 'SIGKILL'} as const;
    const {stdout} = await promisify(execFile)(process.execPath, [COMMAND_SCRIPT, 'probe-readers'], options);
    return JSON.parse(stdout) as PcscAnswer;
  } catch (error) {
    return {failure: (error as {killed?: boolean}).killed ? 'unresponsive' : 'no-library'};
  }
}

export function checkService(answer: PcscAnswer): Finding[] {
  const service = 'The smart card service (PC/SC)';
  if ('readers' in answer) return [ok(`${service} is running.`)];
  switch (answer.failure) {
    case 'no-library':
      return [broken(`${service} is not installed, or its library cannot be loaded.`, serviceRemedy('install'))];
    case 'stopped':
      return [broken(`${service} is not running.`, serviceRemedy('start'))];
    case 'unresponsive':
      return [broken(`${service} gave no answer in ${PATIENCE_SECONDS} seconds.`, serviceRemedy('restart'))];
    case 'denied': {
      const advice =
        'Log in at the computer itself, or ask your administrator to allow you the polkit actions ' +
        'org.debian.pcsc-lite.access_pcsc and org.debian.pcsc-lite.access_card.';
      return [broken(`${service} refuses this user.`, remedy(advice))];
    }
  }
}

export function checkReaders(answer: PcscAnswer, nameOf: (reader: string) => string): Finding[] {
  if (!('readers' in answer)) return [skipped('Readers cannot be seen without the service.')];
  if (answer.readers.length > 0) {
    return answer.readers.map(({name, card}) =>
      ok(`${nameOf(name)}: ${card === 'absent' ? 'empty' : 'holds a card'}.`),
    );
  }
  const advice = 'Plug the reader in, or try another USB port. If it is plugged in, install its driver.';
  return [broken('No card reader was found.', remedy(advice, ...installCommands('driver')))];
}
