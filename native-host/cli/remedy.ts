import type {Remedy} from '../install/sandboxes.ts';

/** Each command has a line of its own, to be copied. */
export function listRemedy({advice, commands}: Remedy): string[] {
  return [advice, ...commands.map((command) => `    ${command}`)];
}
