/** Checks that nothing which was stored has been lost. */
import {expect} from 'vitest';
import {HostClient} from '../support/host-client.ts';
import type {Scene, Stored} from './scene.ts';

/** The grant is there, and so is every key that the page was told of. The last of them signs. */
export async function expectKeptByBrowser({tab, stored}: Scene): Promise<void> {
  const call = await tab.start(async () => {
    const keys = await crypto.queryKey({operation: 'sign'}, {prompt: false});
    const ids = keys.map(({id}) => id);
    const own = keys.findLast(({name}) => name.startsWith('Round'));
    const [algorithm, data] = [{name: 'ECDSA', hash: 'SHA-256'}, new Uint8Array(1)];
    const signs =
      !own ||
      (await crypto.subtle.verify(algorithm, own.publicKey!, await crypto.subtle.sign(algorithm, own, data), data));
    return {ids, told: Object.keys(sessionStorage), signs};
  });
  const {ids, told, signs} = await call.value();
  expect(ids).toEqual(expect.arrayContaining([...stored.grants, ...told]));
  expect(signs).toBe(true);
}

/** A new host finds every key and certificate that the page was told of. */
export async function expectKeptOnTokens(env: NodeJS.ProcessEnv, stored: Stored): Promise<void> {
  const host = new HostClient(env);
  try {
    // On a busy machine a module may be reported as late before it answers.
    const {tokens, problems} = await host.inventory(
      (inventory) => inventory.complete && inventory.problems.every(({kind}) => kind !== 'unresponsive'),
    );
    const keys = tokens.flatMap((token) => token.keys);
    expect(problems).toEqual([]);
    expect(keys.map(({publicKey}) => publicKey)).toEqual(expect.arrayContaining(stored.publicKeys));
    expect(keys.flatMap(({certificates}) => certificates)).toEqual(expect.arrayContaining(stored.certificates));
  } finally {
    await host.close();
  }
}
