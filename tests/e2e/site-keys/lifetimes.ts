/** Who sees a key, and for how long. */
import {expect, test} from 'vitest';
import type {Frame} from '../../support/browser/index.ts';
import {html} from '../../support/site.ts';
import {makeKey, namesIn, type Scene} from './scene.ts';

function signWith(frame: Frame, id: string): Promise<unknown> {
  return frame.evaluate(async (id) => {
    // Only a page that has been handed a key has a `subtle` that takes one.
    await crypto.keys.removeKey(await crypto.keys.generateKey('any', 'HS256', false, ['sign']));
    return crypto.subtle.sign('HMAC', {id, usages: ['sign']}, new Uint8Array(1)).then(
      (mac) => [...new Uint8Array(mac)],
      ({reason}) => reason,
    );
  }, id);
}

export function lifetimes(scene: Scene): void {
  test('another scheme, host or port can neither see a key nor use it', async () => {
    const {browser, site, secureSite} = scene;
    const tab = await browser.openTab(secureSite.https);
    const origins = [secureSite.https, secureSite.http, site.origin, site.originNamed('sub')];
    const ids: string[] = [];
    for (const origin of origins) {
      await tab.goto(origin);
      expect(await namesIn(tab), origin).toEqual([]);
      for (const id of ids) expect(await signWith(tab, id)).toBe('key-unavailable');
      ids.push(await makeKey(tab, 'same name'));
    }
    await tab.goto(secureSite.https);
    expect(await signWith(tab, ids[0]!)).toHaveLength(32);
  });

  test('a frame of the same origin shares the keys, and any other is refused', async () => {
    const {browser, site} = scene;
    const [origin, other] = [site.freshOrigin(), site.freshOrigin()];
    site.add('/frames', html(`<iframe src="/?same"></iframe><iframe src="${other}/"></iframe>`));
    const tab = await browser.openTab(`${origin}/frames`);
    await makeKey(tab, 'top');
    expect(await namesIn(await tab.frame(`${origin}/?same`))).toEqual(['top']);
    const {error} = await (await tab.frame(other)).outcomeOf(() => crypto.keys.list());
    expect(error?.reason).toBe('frame-not-allowed');
  });

  test('a temporary key serves the whole origin until its tab closes', async () => {
    const {browser, site} = scene;
    const origin = site.freshOrigin();
    const [maker, other] = [await browser.openTab(origin), await browser.openTab(origin)];
    await makeKey(maker, 'passing', {temporary: true});
    await makeKey(other, 'staying', {temporary: true});
    await maker.goto(`${origin}/?again`);
    await browser.stopBackground();
    expect(await namesIn(other)).toEqual(['passing', 'staying']);
    await maker.close();
    await expect.poll(() => namesIn(other)).toEqual(['staying']);
  });

  test('a private window shares nothing, and keeps neither keys nor grants', async () => {
    const {browser, site} = scene;
    const origin = site.freshOrigin();
    const ordinary = await browser.openTab(origin);
    const id = await makeKey(ordinary, 'ordinary');
    const hidden = await browser.openPrivateTab(origin);
    expect(await namesIn(hidden)).toEqual([]);
    expect(await signWith(hidden, id)).toBe('key-unavailable');

    await makeKey(hidden, 'hidden');
    const call = await hidden.start(async () =>
      (await crypto.queryKey({algorithm: 'ES256'})).map(({temporary}) => temporary),
    );
    const chooser = await browser.nextWindow();
    expect(await chooser.waitForText('Test Cardholder')).not.toContain('Until I revoke it');
    await chooser.press('Allow');
    expect(await call.value()).toEqual([true]);
    expect(await namesIn(hidden)).toHaveLength(2);
    expect(await namesIn(ordinary)).toEqual(['ordinary']);

    await hidden.close();
    expect(await namesIn(await browser.openPrivateTab(origin))).toEqual([]);
    expect(await namesIn(ordinary)).toEqual(['ordinary']);
  });

  test('a lasting key outlives the clearing of site data and a restart', async () => {
    const {browser, site} = scene;
    const origin = site.freshOrigin();
    site.add('/clear', html(''), {'Clear-Site-Data': '"cookies", "storage"'});
    let tab = await browser.openTab(origin);
    const id = await makeKey(tab, 'lasting', {attributes: {account: 'alice'}});
    await makeKey(tab, 'passing', {temporary: true});
    const mac = await signWith(tab, id);
    expect(mac).toHaveLength(32);
    await tab.evaluate(() => localStorage.setItem('witness', 'here'));
    await tab.goto(`${origin}/clear`);
    await expect.poll(() => tab.evaluate(() => localStorage.length)).toBe(0);

    await browser.restart();
    tab = await browser.openTab(origin);
    expect(await namesIn(tab)).toEqual(['lasting']);
    expect(await signWith(tab, id)).toEqual(mac);
    expect(await tab.evaluate(async (id) => (await crypto.keys.get(id)).attributes.getItem('account'), id)).toBe(
      'alice',
    );
  });
}
