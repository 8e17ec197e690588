/** The native messaging host: the browser starts it, and speaks to it over stdin and stdout. */
import {messageOf} from '../core/errors.ts';
import {serve} from './messaging/server.ts';
import {openTokens} from './tokens/registry.ts';

const tokens = openTokens();

async function exit(code: number): Promise<void> {
  await tokens.close();
  process.exit(code);
}

// Writing fails once the browser has gone.
process.stdout.on('error', () => void exit(0));

try {
  await serve(process.stdin, process.stdout, tokens);
  await exit(0);
} catch (error) {
  console.error(`cardsign host: ${messageOf(error)}`);
  await exit(1);
}
