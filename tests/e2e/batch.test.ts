import {createHash, createPublicKey} from 'node:crypto';
import {compactVerify, decodeProtectedHeader} from 'jose';
import {afterAll, afterEach, beforeAll, beforeEach, expect, test} from 'vitest';
import {
  describeInBrowsers,
  expectAccessible,
  launchBrowser,
  testOnce,
  type Browser,
  type Tab,
} from '../support/browser/index.ts';
import {PivCard} from '../support/card/piv-card.ts';
import {startCardRig} from '../support/card/rig.ts';
import {verifyCades} from '../support/openssl-cms.ts';
import {makePdf, pdfsig, qpdf, signatureField} from '../support/pdf.ts';
import {intermediate, pivCredentials, root} from '../support/pki.ts';
import {startSite} from '../support/site.ts';

const TEXTS = {algorithm: 'ES256', format: 'jws', mediaType: 'text/plain'};

const [mine, another, rig, site] = await Promise.all([
  pivCredentials('p256'),
  pivCredentials('p256'),
  startCardRig(),
  startSite(),
]);
afterAll(() => Promise.all([rig.stop(), site.close()]));

function receipts(count: number) {
  return Array.from({length: count}, (_, index) => ({data: `Receipt ${index}`}));
}

function signedItems(results: string[]) {
  const key = createPublicKey(mine['9c'].privateKey);
  return Promise.all(
    results.map(async (jws) => ({data: Buffer.from((await compactVerify(jws, key)).payload).toString()})),
  );
}

const signings = (card: PivCard) => card.commands.filter(({name}) => name === 'GENERAL AUTHENTICATE').length;
const pinsSent = (card: PivCard) => card.commands.filter(({name, data}) => name === 'VERIFY' && data.length > 0).length;

/** Does something in place of the signature that follows the first `count`. */
function interruptAfter(card: PivCard, count: number, interrupt: () => unknown) {
  let asked = 0;
  card.beforeCommand = ({name}) => name === 'GENERAL AUTHENTICATE' && asked++ === count && interrupt();
}

async function insert(contents = mine) {
  const card = new PivCard(contents);
  await rig.insert(card);
  return card;
}

describeInBrowsers('signBatch', (kind) => {
  let browser: Browser;
  let tab: Tab;
  beforeAll(async () => {
    browser = await launchBrowser(kind, {env: rig.env});
  });
  beforeEach(async () => {
    tab = await browser.openTab(site.freshOrigin());
  });
  afterEach(async () => {
    await browser.closeTabs();
    await rig.remove();
  });
  afterAll(() => browser?.close());

  /** An item's `path` is fetched, and its `mebibytes` are zeros. Blobs come back as base64. */
  function start(items: object[], options: object = TEXTS) {
    return tab.start(
      async (given, shared) => {
        const zeros = new Blob([new Uint8Array(2 ** 20)]);
        const dataOf = async ({data, path, mebibytes}) =>
          path ? (await fetch(path)).blob() : mebibytes ? new Blob(Array(mebibytes).fill(zeros)) : data;
        const loaded = await Promise.all(given.map(async (item) => ({...item, data: await dataOf(item)})));
        const encode = async (result) =>
          result instanceof Blob ? new Uint8Array(await result.arrayBuffer()).toBase64() : result;
        globalThis.controller = new AbortController();
        return crypto.signBatch(loaded, {...shared, signal: globalThis.controller.signal}).then(
          async (results) => ({results: await Promise.all(results.map(encode))}),
          ({name, reason, message, index, results}) => ({name, reason, message, index, results}),
        );
      },
      items,
      options,
    );
  }

  test('JWS, CMS and PDFs are listed, opened and signed under one PIN', async () => {
    const card = await insert();
    const fields = [signatureField('Clerk'), signatureField('Approver', '/Rect [50 150 250 210]')];
    site.add('/form.pdf', makePdf({fields}));
    site.add('/locked.pdf', qpdf(makePdf(), '--encrypt', 'sesame', 'owner', '256', '--'));
    const ledger = 'account;amount\r\nrent;900\r\n';
    const call = await start(
      [
        {data: 'Receipt 0', name: 'Receipt', summary: 'For the readers'},
        {data: ledger, format: 'cms', mediaType: 'text/csv', name: 'ledger.csv'},
        {path: '/form.pdf', format: 'pades', name: 'form.pdf'},
        {path: '/locked.pdf', format: 'pades', name: 'locked.pdf'},
        {path: '/form.pdf', format: 'pades', name: 'unopened.pdf'},
      ],
      {...TEXTS, summary: 'Close the March accounts', nonce: 'n-1', reason: 'Approved'},
    );
    const window = await browser.nextWindow();
    await window.keys();
    expect(await window.waitForText('Item 4 needs its password')).toMatch(
      /March accounts.*all 5 items.*unopened\.pdf/s,
    );
    await expectAccessible(window);

    await window.press(/^Receipt/);
    expect(await window.waitForText('Receipt 0')).toContain('For the readers');
    await window.press('All items');
    await window.pressKey('ArrowDown');
    await window.pressKey('Enter');
    await window.waitForText('900');
    await window.press('Next item');
    await window.press(/Use this field/);
    await expectAccessible(window);
    expect((await window.control(/^Sign$/)).enabled).toBe(false);
    expect(await window.controls('password')).toEqual([]);
    await window.press('Open item 4');
    await window.fill('Document password', 'sesame');
    await window.pressKey('Enter');
    await window.waitForText('You sign all 5 items');

    await window.typePin('654321');
    await window.press(/^Sign$/);
    await window.alert(/Wrong PIN/);
    expect([card.triesLeft, signings(card)]).toEqual([2, 0]);
    await window.approve(card.pin);

    const [jws, ...files] = (await call.value()).results;
    const [cms, form, locked, unopened] = files.map((file) => Buffer.from(file, 'base64'));
    expect(await signedItems([jws])).toEqual(receipts(1));
    expect(decodeProtectedHeader(jws).nonce).toBe('n-1');
    expect(verifyCades(cms, Buffer.from(ledger), [root, intermediate]).toString()).toBe(ledger);
    const whole = {valid: true, coversAll: true};
    expect(pdfsig(form)).toMatchObject([{...whole, field: 'Approver'}]);
    expect(pdfsig(locked, 'sesame')).toMatchObject([whole]);
    expect(pdfsig(unopened)).toMatchObject([{...whole, field: 'Clerk'}]);
    expect(signings(card)).toBe(5);
  });

  test('a bad item or a batch past a limit is refused with no window', async () => {
    const refusal = async (items: object[], options?: object) => (await start(items, options)).value();
    const faults = [
      [{data: 7}, 'TypeError', /data must be/],
      [{data: 'x', format: 'xades'}, 'TypeError', /format/],
      [{data: 'x', field: 'Approver'}, 'TypeError', /no such option/],
      [{data: 'x', algorithm: 'RS256'}, 'TypeError', /whole batch/],
      [{data: 'PK\x03\x04\0', mediaType: 'application/zip'}, 'NotSupportedError', /application\/zip/],
      [{data: 'x', format: 'pades'}, 'DataError', /PDF/i],
    ] as const;
    for (const [item, name, cause] of faults) {
      const error = await refusal([...receipts(2), item, ...receipts(1)]);
      expect(error).toMatchObject({name, index: 2, results: [], message: expect.stringMatching(/^items\[2\]: /)});
      expect(error.message).toMatch(cause);
    }

    expect(await refusal([])).toMatchObject({name: 'TypeError', results: []});
    const tooLarge = (limit: string) => ({name: 'QuotaExceededError', message: expect.stringContaining(limit)});
    const halves = (whole: number) => [{mebibytes: whole / 2}, {mebibytes: whole / 2}, {data: 'x'}];
    expect(await refusal(receipts(501))).toMatchObject(tooLarge('500'));
    expect(await refusal(halves(32))).toMatchObject(tooLarge('32 MiB'));
    expect(await refusal(halves(8), {...TEXTS, algorithm: 'Ed25519'})).toMatchObject(tooLarge('8 MiB'));
    expect(await refusal(halves(256), {...TEXTS, format: 'cms'})).toMatchObject(tooLarge('256 MiB'));
    expect(await browser.windows()).toEqual([]);
  });

  test('a pulled card keeps what it signed, and only that card signs the rest', async () => {
    const card = await insert();
    interruptAfter(card, 3, () => rig.remove());
    const items = receipts(8);
    const call = await start(items);
    const window = await browser.nextWindow();
    await window.typePin(card.pin);
    await window.press('Sign');
    await window.alert(/removed/);
    await window.waitForText('Insert your card');
    expect(await window.text()).toContain('3 of 8 signed');
    await expectAccessible(window);

    const stranger = await insert(another);
    await window.waitForText('Not the key that signed the first items');
    expect((await window.keys()).filter(({enabled}) => enabled)).toEqual([]);
    await rig.remove();
    expect(pinsSent(stranger)).toBe(0);

    card.commands = [];
    await rig.insert(card);
    await window.control(/^PIN$/);
    expect(pinsSent(card)).toBe(0);
    await window.approve(card.pin);
    expect(await signedItems((await call.value()).results)).toEqual(items);
    expect(signings(card)).toBe(5);
  });

  testOnce(kind).for([
    ['the person cancels', 'declined'],
    ['the page aborts', 'aborted'],
  ])('when %s, the card stops and the error carries what is finished', async ([, reason]) => {
    const card = await insert();
    let goOn!: () => void;
    const stall = new Promise<void>((resolve) => (goOn = resolve));
    interruptAfter(card, 2, () => stall);
    const items = receipts(reason === 'declined' ? 500 : 5).map(({data}) => ({data: `${data}, ${reason}`}));
    const call = await start(items);
    const window = await browser.nextWindow();
    await window.typePin(card.pin);
    await window.press('Sign');
    await window.waitForText(`2 of ${items.length} signed`);
    if (reason === 'declined') await window.cancel();
    else await tab.evaluate('controller.abort()');
    const error = await call.value().finally(goOn);
    expect(error.reason).toBe(reason);
    expect(await signedItems(error.results)).toEqual(items.slice(0, 2));

    const digests = items.slice(0, 3).map(({data}) => createHash('sha256').update(data).digest('hex'));
    const history = await (await browser.openExtensionPage('options/index.html')).waitForText(digests[0]);
    expect(digests.map((digest) => history.includes(digest))).toEqual([true, true, false]);
    expect(signings(card)).toBeLessThan(5);
  });
});
