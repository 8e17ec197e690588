// Modules remember what they have read. The card may have changed since, with no watch there to see it happen.
import {mkdtempSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {afterAll, expect, onTestFinished, test} from 'vitest';
import {PivCard} from '../support/card/piv-card.ts';
import {startCardRig} from '../support/card/rig.ts';
import {HostClient} from '../support/host-client.ts';
import {installedModule} from '../support/installed-module.ts';
import {issue} from '../support/pki.ts';

const [mine, theirs, rig] = await Promise.all([issue(), issue(), startCardRig({readerName: 'Yubico Virtual'})]);
const renewed = await issue({key: mine.privateKey});
const folder = mkdtempSync(join(tmpdir(), 'cardsign-stale-'));
writeFileSync(join(folder, 'opensc.conf'), 'app default { framework pkcs15 { use_file_caching = true; } }\n');
afterAll(() => rig.stop().then(() => rmSync(folder, {recursive: true})));

const inputs = [{scheme: 'RSASSA-PKCS1-v1_5', hash: 'SHA-256', data: Buffer.alloc(32, 1).toString('base64')} as const];
const GONE = {reason: expect.stringMatching(/^card-(changed|removed)$/)};
const pinsSent = (card) => card.commands.filter(({name, data}) => name === 'VERIFY' && data.length > 0).length;

async function connect(module) {
  const card = new PivCard({'9c': mine}, {yubiKey: true});
  await rig.insert(card);
  const cache = {OPENSC_CONF: join(folder, 'opensc.conf'), XDG_CACHE_HOME: folder};
  const host = new HostClient({...rig.env, ...cache, CARDSIGN_MODULES: installedModule(module)});
  onTestFinished(() => host.close().then(() => {}));
  const list = async () => (await host.inventory(({tokens}) => tokens.length > 0)).tokens[0];
  const {id, keys} = await list();
  const request = {token: id, publicKey: keys[0].publicKey, pin: card.pin, confirmedLastTry: false, inputs};
  return {host, card, list, sign: () => host.sign(request)};
}

/** Has the card answer with another certificate for 9C from now on, and stay the same card in all else. */
function rewrite(card, credential) {
  const source = new PivCard({'9c': credential});
  const respond = card.respond.bind(card);
  let fromSource = false;
  card.respond = (command) => {
    if (command.name !== 'GET RESPONSE')
      fromSource = command.name === 'GET DATA' && command.data.includes('5fc10a', 'hex');
    return fromSource ? source.respond(command) : respond(command);
  };
}

test.each(['opensc-pkcs11.so', 'libykcs11.so.2', 'pkcs11/libcackey.so'])(
  '%s shows a certificate rewritten in the reader to the next watch, and gives a swapped card no PIN',
  async (module) => {
    const {card, list, sign} = await connect(module);
    rewrite(card, renewed);
    expect((await list()).keys[0].certificates).toEqual([Buffer.from(renewed.certificate).toString('base64')]);

    const other = new PivCard({'9c': theirs}, {pin: '999999', yubiKey: true});
    await rig.insert(other);
    await expect(sign()).rejects.toMatchObject(GONE);
    expect(pinsSent(other)).toBe(0);
  },
);

test('a card swapped in while ykcs11 reads it again gets no PIN', async () => {
  const {card, sign} = await connect('libykcs11.so.2');
  const other = new PivCard({'9c': theirs}, {pin: '999999', yubiKey: true});
  let swap;
  let certificateRead = false;
  card.beforeCommand = ({name, data}) => {
    if (certificateRead && name === 'GET DATA') return (swap ??= rig.insert(other));
    certificateRead ||= data.includes('5fc10a', 'hex');
  };
  await expect(sign()).rejects.toMatchObject({reason: expect.stringMatching(/^card-/)});
  await swap;
  await expect(sign()).rejects.toMatchObject(GONE);
  expect(pinsSent(other)).toBe(0);
});

test('a card that is out for a moment while it checks the PIN is not said to have refused it', async () => {
  const {card, list, sign} = await connect('opensc-pkcs11.so');
  let blink;
  card.beforeCommand = ({name, data}) => name === 'VERIFY' && data.length > 0 && (blink ??= rig.insert(card));
  await expect(sign()).rejects.toMatchObject({reason: expect.stringMatching(/^card-(reset|removed)$/)});
  await blink;
  expect(pinsSent(card)).toBe(1);
  expect((await list()).pin.tries).toBe('unknown');
  expect(await sign()).toHaveLength(1);
});

test('OpenSC, which notices a swap, does not read the card again to sign', async () => {
  const {card, sign} = await connect('opensc-pkcs11.so');
  card.commands = [];
  await sign();
  expect(card.commands.filter(({data}) => data.includes('5fc10a', 'hex'))).toEqual([]);
});

test('CACKey finds a card after a watch has begun with an empty reader', async () => {
  const {host, card, list} = await connect('pkcs11/libcackey.so');
  await rig.remove();
  await host.inventory(({tokens}) => tokens.length === 0);
  await host.inventory();
  await rig.insert(card);
  expect((await list()).keys).toHaveLength(1);
});
