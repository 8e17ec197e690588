import {createHash} from 'node:crypto';
import {readFile} from 'node:fs/promises';
import {join} from 'node:path';
import {afterAll, beforeAll, expect, test} from 'vitest';
import {verifyForm} from '../../sdk/verify/index.ts';
import {describeInBrowsers, launchBrowser, waitFor, type Browser, type Tab} from '../support/browser/index.ts';
import {DIST} from '../support/build.ts';
import {intermediate, issue, root, toPem} from '../support/pki.ts';
import {html, startSite, type SeenRequest} from '../support/site.ts';
import {createSoftHsm} from '../support/softhsm.ts';

const credential = await issue({key: 'p256'});
const [token, site] = await Promise.all([createSoftHsm([credential]), startSite()]);
afterAll(() => Promise.all([token.remove(), site.close()]));
const trust = {
  trustAnchors: [toPem(root.certificate)],
  intermediates: [intermediate.certificate],
  revocation: 'none' as const,
};

const FIELDS = `
  <label>Amount <input name="amount" value="1 200 €" required></label>
  <input type="file" name="receipts" multiple aria-label="Receipts"><input type="file" name="photo" aria-label="Photo">
  <textarea name="note" aria-label="Note">Grüße, 世界 😀\nsecond line</textarea>
  <input type="checkbox" name="extras" value="meals" checked><input type="checkbox" name="extras" value="taxi">
  <input type="checkbox" name="extras" value="hotel" checked><input type="checkbox" name="agreed" checked>
  <input type="radio" name="class" value="first"><input type="radio" name="class" value="second" checked>
  <select name="days" multiple><option selected>Mon<option>Tue<option selected value="3">Wed</select>
  <input name="off" value="x" disabled><input name="2" value="a&b=c+d%20">
  <input name="__proto__" value="p"><input name="action" value="a"><input name="elements" value="e">
  <input name='say "hi"' value=""><input type="hidden" name="ends" value="a&#13;b&#10;c&#13;&#10;">
  <input type="password" name="secret" value="hunter2"><input name="shown" autocomplete="new-password" value="hunter3">
  <button name="decision" value="approve">Approve</button>
  <button name="decision" value="reject" formaction="/other" formenctype="text/plain">Reject</button>`;

/** The same button without a signature shows what the browser itself posts. */
function page(attributes: string, script = ''): string {
  return html(`<main><form id="claim" method="post" action="/claims" target="answer" ${attributes}>${FIELDS}</form>
    <input form="claim" name="outside" value="o"><iframe name="answer"></iframe></main>
    <script type="module">import * as cardsign from '/cardsign.js'; ${script}; window.cardsign = cardsign;</script>`);
}

site.add('/cardsign.js', await readFile(join(DIST, 'sdk/index.js')), {'Content-Type': 'text/javascript'});
site.add('/marked', page('enctype="multipart/form-data" data-cardsign="RS256 ES256" data-cardsign-nonce="n1"'));
site.add('/scripted', page('', `cardsign.signForm(claim, {algorithm: 'ES256', nonce: async () => 'n2'})`));

interface Scene {
  tab: Tab;
  origin: string;
  posts(): SeenRequest[];
  post(index: number): Promise<SeenRequest>;
}

function parse({body, headers}: SeenRequest): Promise<FormData> {
  return new Response(new Uint8Array(body), {headers: {'content-type': headers['content-type']!}}).formData();
}

/** The body without its random boundary, and without the signature. */
function bare({body, headers}: SeenRequest): string {
  const boundary = /boundary=(.*)/.exec(headers['content-type']!)?.[1] ?? 'BOUNDARY';
  return body
    .toString('latin1')
    .replaceAll(boundary, 'BOUNDARY')
    .replace(/--BOUNDARY\r\n.*name="cardsign"\r\n\r\n.*\r\n|&cardsign=.*$|cardsign=.*\r\n$/, '');
}

describeInBrowsers('a signed form', (kind) => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser(kind, {env: token.env});
    return () => browser.close();
  });

  async function open(path: string, origin = site.freshOrigin()): Promise<Scene> {
    const tab = await browser.openTab(origin + path);
    await waitFor('the module', () => tab.evaluate(`'cardsign' in window`));
    await tab.evaluate(() => {
      const chosen = new DataTransfer();
      chosen.items.add(new File([new Uint8Array([0, 255, 13, 10])], 'Hôtel "Nord".pdf'));
      chosen.items.add(new File([], 'empty.txt'));
      document.querySelector<HTMLInputElement>('[name=receipts]')!.files = chosen.files;
    });
    const posts = (): SeenRequest[] =>
      site.requests.filter((seen) => seen.method === 'POST' && seen.url.origin === origin);
    return {tab, origin, posts, post: (index) => waitFor('a post', () => posts()[index])};
  }

  async function postUnsigned({tab, post, posts}: Scene, button: string): Promise<SeenRequest> {
    const skip = (on: boolean): void =>
      document.querySelectorAll('button').forEach((each) => each.toggleAttribute('data-cardsign-skip', on));
    const index = posts().length;
    await tab.evaluate(skip, true);
    await tab.click(button);
    const seen = await post(index);
    await tab.evaluate(skip, false);
    return seen;
  }

  test('with the attribute alone, is posted once as the browser would post it, with its files bound', async () => {
    const scene = await open('/marked');
    const {tab, origin} = scene;
    const native = await postUnsigned(scene, 'Approve');
    await tab.click('Approve');
    const window = await browser.nextWindow();
    expect(await window.waitForText('Hôtel')).not.toContain('hunter');
    await tab.evaluate(`claim.requestSubmit(); claim.amount.value = 'changed by a script'`);
    await window.approve(token.pin);

    const posted = await scene.post(1);
    expect(bare(posted)).toBe(bare(native));
    const {payload, fields, files, unsigned} = await verifyForm(await parse(posted), {...trust, origin, nonce: 'n1'});
    const sha256 = (...bytes: number[]): string => createHash('sha256').update(Buffer.from(bytes)).digest('hex');
    expect(JSON.parse(Buffer.from(payload).toString())).toEqual({
      amount: '1 200 €',
      receipts: [
        {name: 'Hôtel "Nord".pdf', size: 4, sha256: sha256(0, 255, 13, 10)},
        {name: 'empty.txt', size: 0, sha256: sha256()},
      ],
      photo: '',
      note: 'Grüße, 世界 😀\r\nsecond line',
      extras: ['meals', 'hotel'],
      agreed: 'on',
      class: 'second',
      days: ['Mon', '3'],
      2: 'a&b=c+d%20',
      ['__proto__']: 'p',
      action: 'a',
      elements: 'e',
      'say "hi"': '',
      ends: 'a\r\nb\r\nc\r\n',
      decision: 'approve',
      outside: 'o',
    });
    expect([fields.get('__proto__'), files.length, String(unsigned)]).toEqual(['p', 2, 'secret=hunter2&shown=hunter3']);
    expect(scene.posts()).toHaveLength(2);
    expect(await tab.text()).not.toContain('not sent');
  });

  test('stays usable after a refusal or an edit, and signs what each other encoding posts', async () => {
    const scene = await open('/scripted');
    const {tab, origin} = scene;
    const expected = {...trust, origin, nonce: 'n2'};
    const idle = (): Promise<unknown> =>
      waitFor('the form', () => tab.evaluate(`!claim.matches('[data-cardsign-busy]')`));

    await tab.click('Approve');
    await (await browser.nextWindow()).cancel();
    await idle();
    expect(await tab.text()).not.toContain('not sent');

    await tab.click('Approve');
    const stale = await browser.nextWindow();
    await tab.fill('Amount', '7');
    await stale.closed();
    await tab.alert(/You changed the form/);
    expect(scene.posts()).toEqual([]);

    const native = await postUnsigned(scene, 'Approve');
    await tab.click('Approve');
    await (await browser.nextWindow()).approve(token.pin);
    const posted = await scene.post(1);
    expect(bare(posted)).toBe(bare(native));
    const {fields} = await verifyForm(await parse(posted), expected);
    const sent = new URLSearchParams(native.body.toString());
    for (const name of ['secret', 'shown']) sent.delete(name);
    expect([...fields].sort()).toEqual([...sent].sort());
    expect(fields.get('amount')).toBe('7');
    expect(await tab.text()).not.toContain('not sent');

    const nativeText = await postUnsigned(scene, 'Reject');
    await tab.click('Reject');
    await (await browser.nextWindow()).approve(token.pin);
    const text = await scene.post(3);
    expect([text.url.pathname, bare(text)]).toEqual(['/other', bare(nativeText)]);
    const rejected = await verifyForm(/cardsign=(.*)\r\n$/.exec(text.body.toString())![1]!, expected);
    fields.set('decision', 'reject');
    expect([...rejected.fields]).toEqual([...fields]);
  });

  test('asks for nothing when the form is invalid, cancelled or set up wrongly', async () => {
    const {tab, posts} = await open('/marked');
    const isTaken = (setUp: string): Promise<unknown> =>
      tab.evaluate(`${setUp}; claim.requestSubmit(); claim.matches('[data-cardsign-busy]')`);
    expect(await isTaken(`claim.amount.value = ''`)).toBe(false);
    const cancelOnce = `document.addEventListener('submit', (event) => event.preventDefault(), {once: true})`;
    expect(await isTaken(`claim.amount.value = '1'; ${cancelOnce}`)).toBe(false);

    expect(await isTaken(`claim.onsubmit = (event) => event.stopPropagation(); claim.method = 'get'`)).toBe(true);
    await tab.alert(/needs method="post"/);
    await isTaken(`claim.method = 'post'; claim.secret.name = 'amount'`);
    await tab.alert(/"amount" is on a signed field and on one that is left out/);
    expect([posts(), await browser.windows()]).toEqual([[], []]);
  });

  test('for fetch, is a copy with the signature', async () => {
    const {tab} = await open('/scripted');
    // The window is the same as above, so here the call is only recorded.
    const entries = await tab.evaluate(`crypto.signData = async (payload) => payload;
      cardsign.signFormData(claim, {algorithm: 'ES256'}, claim.decision[1]).then((data) =>
        [data.get('secret'), data.get('receipts').size, JSON.parse(data.get('cardsign'))])`);
    expect(entries).toMatchObject(['hunter2', 4, {decision: 'reject', receipts: [{size: 4}, {size: 0}]}]);
  });

  test("in a shadow tree, has an image button's entries, until signForm is undone", async () => {
    const {tab, post} = await open('/scripted');
    await tab.evaluate(`crypto.signData = async (payload) => payload;
      const shadow = document.body.appendChild(document.createElement('div')).attachShadow({mode: 'open'});
      shadow.setHTMLUnsafe('<form method="post" target="answer"><input type="image" name="map"></form>');
      window.image = shadow.querySelector('input');
      window.undo = cardsign.signForm(image.form, {algorithm: 'ES256'});
      image.click()`);
    const sent = Object.fromEntries(await parse(await post(0)));
    expect(sent).toEqual({'map.x': '0', 'map.y': '0', cardsign: '{"map.x":"0","map.y":"0"}'});
    await tab.evaluate('undo(); image.click()');
    expect(String((await post(1)).body)).toBe('map.x=0&map.y=0');
  });

  test('tells a visitor what is missing, and posts nothing', async () => {
    const {tab, posts} = await open('/marked');
    expect(await tab.evaluate('cardsign.detect()')).toMatchObject({state: 'ready'});
    await tab.evaluate(`delete crypto.signData; claim.dataset.cardsignHelpUrl = '/help'`);
    await tab.click('Approve');
    await tab.alert(/not sent.*you need the Cardsign extension.*Get help/);
    expect(posts()).toEqual([]);

    const insecure = await open('/marked', site.insecureOrigin);
    await insecure.tab.evaluate(`cardsign.showInstallHint(document.body.appendChild(document.createElement('div')))`);
    await insecure.tab.alert(/needs a secure connection/);
  });
});
