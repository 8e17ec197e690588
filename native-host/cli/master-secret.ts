/** Reads a master secret as an administrator gives it. No error here quotes it. */
import {CardsignError} from '../../core/errors.ts';
import {decodeTextFile} from '../text-file.ts';

const MIN_BYTES = 16;
const MAX_BYTES = 512;

/** Node's own decoders skip what they do not understand, which would store another secret than the server has. */
const PATTERNS = {
  hex: /^(?:[\da-f]{2})*$/i,
  base64: /^(?:[\w+/-]{4})*(?:[\w+/-]{2}(?:==)?|[\w+/-]{3}=?)?$/,
};

export type SecretEncoding = keyof typeof PATTERNS | 'raw';

function decodeText(text: string, encoding: keyof typeof PATTERNS): Buffer {
  const digits = text.replace(/\s/g, '');
  if (PATTERNS[encoding].test(digits)) return Buffer.from(digits, encoding);
  const message = `The secret is not ${encoding}. Say how it is written with --encoding hex, base64 or raw.`;
  throw new CardsignError('invalid-argument', message);
}

export function decodeMasterSecret(input: Buffer, encoding: SecretEncoding): Buffer {
  const secret = encoding === 'raw' ? input : decodeText(decodeTextFile(input), encoding);
  if (secret.length >= MIN_BYTES && secret.length <= MAX_BYTES) return secret;
  const message = `The secret has ${secret.length} bytes; it must have ${MIN_BYTES} to ${MAX_BYTES}.`;
  throw new CardsignError('invalid-argument', message);
}
