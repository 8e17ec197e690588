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

serve(process.stdin, process.stdout, tokens).then(
  () => exit(0),
  (error: unknown) => {
    console.error(`cardsign host: ${messageOf(error)}`);
    return exit(1);
  },
);
