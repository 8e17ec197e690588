import {createInterface} from 'node:readline';
import {CardsignError} from '../../core/errors.ts';

export interface SecretReader {
  /** Whether a person is typing, rather than a program piping lines in. */
  interactive: boolean;
  ask(what: string): Promise<string>;
  close(): void;
}

/** Reads secrets from standard input, a line each. A terminal gets a prompt and no echo. */
export function openSecretReader(): SecretReader {
  const interactive = process.stdin.isTTY;
  // In terminal mode readline does the echoing itself, and it has been given no output.
  const input = createInterface({input: process.stdin, terminal: interactive, historySize: 0, crlfDelay: Infinity});
  const lines: AsyncIterator<string, unknown> = input[Symbol.asyncIterator]();

  async function ask(what: string): Promise<string> {
    if (interactive) process.stderr.write(`Enter ${what}: `);
    const line = await lines.next();
    if (interactive) process.stderr.write('\n');
    if (!line.done) return line.value;
    throw new CardsignError('aborted', interactive ? 'Canceled.' : `Standard input ended before ${what}.`);
  }

  return {interactive, ask, close: () => input.close()};
}
