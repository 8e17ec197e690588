const INVISIBLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;

/** Writes control, bidi and zero-width characters as \u escapes, which JSON also understands. */
function escapeInvisible(text: string): string {
  return text.replace(INVISIBLE, (character) => character.split('').map(escapeUnit).join(''));
}

/** Every line of output goes through here: labels and names come from cards and files that others made. */
export function print(line: string): void {
  process.stdout.write(`${escapeInvisible(line)}\n`);
}

export function printLines(lines: string[]): void {
  for (const line of lines) print(line);
}

export function printJson(value: unknown): void {
  printLines(JSON.stringify(value, null, 2).split('\n'));
}

/** Reports a failure, and makes the command end with status 1. */
export function printFailure(message: string): void {
  process.stderr.write(`cardsign: ${escapeInvisible(message)}\n`);
  process.exitCode = 1;
}

function escapeUnit(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
