import {concatBytes, utf8, type Bytes} from '../encoding/bytes.ts';
import type {HashName} from '../messages/host.ts';

export const LOGIN_FORMAT = 'web-eid:1.0';

/** What a login token's signature covers. Each part is hashed alone, so no nonce can pass for a part of an origin. */
export async function loginMessage(hash: HashName, origin: string, nonce: string): Promise<Bytes> {
  const digests = await Promise.all([origin, nonce].map((text) => crypto.subtle.digest(hash, utf8(text))));
  return concatBytes(...digests.map((digest) => new Uint8Array(digest)));
}
