import {CardsignError} from '../../core/errors.ts';
import {PIN_STATUS} from '../software-token/vault.ts';
import type {SecretReader} from './secrets.ts';
import {print} from './terminal.ts';

/** A person who is creating the token types its PIN twice. */
export async function askTokenPin(secrets: SecretReader, {isNewToken}: {isNewToken: boolean}): Promise<string> {
  if (!isNewToken || !secrets.interactive) return secrets.ask("the software token's PIN");
  print('Choose the PIN that you will type to use your keys. A long phrase is safest. It cannot be recovered.');
  const pin = await secrets.ask(`a new PIN (${PIN_STATUS.minLength} characters or more)`);
  if (pin === (await secrets.ask('the new PIN again'))) return pin;
  throw new CardsignError('invalid-argument', 'The two PINs differ. Nothing was stored.');
}
