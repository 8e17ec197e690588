import {setImmediate} from 'node:timers/promises';
import {CardsignError} from '../../core/errors.ts';
import type {SignParams, Token} from '../../core/messages/host.ts';
import type {SignListener, TokenProvider} from '../tokens/provider.ts';
import {KEY_TYPES} from './key-types.ts';
import {prepareSigning} from './sign.ts';
import {readTokenFile, type TokenFile} from './token-file.ts';
import {lockVault, PIN_STATUS, unlockVault, unsealPrivateKey} from './vault.ts';

const NAME = 'Software token';

export function createSoftwareTokenProvider(): TokenProvider {
  return {name: NAME, list, sign, close: () => Promise.resolve()};
}

async function list(): Promise<Token[]> {
  const file = await readTokenFile();
  if (!file) return [];
  const keys = file.keys.map(({publicKey, label, certificates, type}) => ({
    publicKey,
    label,
    certificates,
    schemes: KEY_TYPES[type].schemes,
  }));
  return [{id: idOf(file), kind: 'software', label: NAME, pin: PIN_STATUS, keys, caCertificates: file.caCertificates}];
}

async function sign(params: SignParams, listener: SignListener): Promise<void> {
  const file = await readTokenFile();
  if (!file) throw new CardsignError('card-removed', 'The software token no longer exists.');
  const key = file.keys.find(({publicKey}) => publicKey === params.publicKey);
  if (!key || idOf(file) !== params.token) {
    throw new CardsignError('card-changed', 'The software token no longer holds the chosen key.');
  }
  const signings = params.inputs.map((input) => prepareSigning(key.type, input));

  const vault = await unlockVault(file, params.pin ?? '');
  try {
    const privateKey = unsealPrivateKey(vault, key);
    for (const [index, signing] of signings.entries()) {
      // Lets a cancellation arrive in the middle of a batch.
      await setImmediate();
      if (listener.signal.aborted) throw new CardsignError('aborted', 'The request was canceled.');
      listener.onSignature(index, await signing(privateKey));
    }
  } finally {
    lockVault(vault);
  }
}

function idOf(file: TokenFile): string {
  return `software:${file.id}`;
}
