import {fromBase64} from '../../../core/encoding/base64.ts';
import type {Usage} from '../../../core/messages/page/keys.ts';
import {scopeOf} from '../../page/caller.ts';
import type {HeldKey, KeySource} from '../source.ts';
import {FORMAT_OF_TYPE} from '../webcrypto.ts';
import {deleteSiteKey, siteKeysOf, type SiteKey} from './store.ts';

function open({info: {type, algorithm, extractable, usages}, material}: SiteKey): Promise<CryptoKey> {
  // A key is derived by way of its bits. The page's call was checked against the usages that it gave.
  const inner: Usage[] = usages.includes('deriveKey') ? ['deriveKey', 'deriveBits'] : usages;
  return crypto.subtle.importKey(FORMAT_OF_TYPE[type], fromBase64(material), algorithm, extractable, inner);
}

export const siteKeys: KeySource = {
  async list({caller}): Promise<HeldKey[]> {
    const scope = scopeOf(caller);
    return (await siteKeysOf(scope)).map((key) => ({
      info: key.info,
      isOwn: true,
      stateId: key.stateId,
      material: {open: () => open(key)},
      remove: () => deleteSiteKey(scope, key.info.id, key.info.name),
    }));
  },
};
