import {execFile} from 'node:child_process';
import {promisify} from 'node:util';
import type {CardRig} from '../support/card/rig.ts';
import {milliseconds} from './row.ts';

/** From the start of a program to its end. */
export function timeProgram(program: string, args: string[], env: NodeJS.ProcessEnv = {}): Promise<number> {
  return milliseconds(() => promisify(execFile)(program, args, {env: {...process.env, ...env}}));
}

export function timePkcs11Tool({env}: CardRig, ...args: string[]): Promise<number> {
  return timeProgram('pkcs11-tool', ['--module', env.CARDSIGN_MODULES, ...args], env);
}
