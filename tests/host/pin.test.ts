// The virtual PIV card's own retry counter is the judge.
import {afterAll, expect, test} from 'vitest';
import {PivCard} from '../support/card/piv-card.ts';
import {startCardRig} from '../support/card/rig.ts';
import {HostClient} from '../support/host-client.ts';
import {issue} from '../support/pki.ts';

const [mine, theirs, rig] = await Promise.all([issue({key: 'p256'}), issue({key: 'p256'}), startCardRig()]);
const host = new HostClient(rig.env);
afterAll(() => host.close().then(() => rig.stop()));

const inputs = [{scheme: 'ECDSA', hash: 'SHA-256', data: Buffer.alloc(32, 1).toString('base64')} as const];
const publicKey = mine.publicKey.export({type: 'spki', format: 'der'}).toString('base64');
const pinsSent = (card: PivCard) => card.commands.filter(({name, data}) => name === 'VERIFY' && data.length > 0).length;
const reasonOf = (call: Promise<unknown>) =>
  call.then(
    () => 'done',
    ({reason}) => reason,
  );

async function insert(card = new PivCard({'9c': mine})) {
  await rig.insert(card);
  const {tokens} = await host.inventory((found) => found.tokens[0]?.keys[0]?.publicKey === publicKey);
  const access = {token: tokens[0]!.id, publicKey, pin: card.pin, confirmedLastTry: false};
  return {
    card,
    sign: (change = {}) => reasonOf(host.sign({...access, inputs, ...change})),
    changePin: (pin, newPin, confirmedLastTry = false) =>
      reasonOf(host.call('changePin', {...access, pin, newPin, confirmedLastTry})),
  };
}

test('changing the PIN follows the rules of signing', async () => {
  const {card, sign, changePin} = await insert();
  expect([await changePin('12', '24682468'), await changePin('000000', '1'), pinsSent(card)]).toEqual([
    'pin-length',
    'pin-length',
    0,
  ]);
  expect([await changePin('123456', 'letters'), card.pin, card.triesLeft]).toEqual(['pin-invalid', '123456', 3]);
  expect([await changePin('000000', '24682468'), card.triesLeft]).toEqual(['pin-incorrect', 2]);
  expect((await host.inventory()).tokens[0]?.pin.tries).toBe('low');
  expect([await changePin('000000', '24682468'), card.triesLeft]).toEqual(['pin-incorrect', 1]);
  expect([await changePin('000000', '24682468'), card.triesLeft]).toEqual(['pin-last-try', 1]);
  expect([await changePin('123456', '24682468', true), card.pin]).toEqual(['done', '24682468']);
  expect(await sign({pin: card.pin})).toBe('done');
  // The card is still unlocked from that signature.
  expect([await sign({pin: '123456'}), card.triesLeft]).toEqual(['pin-incorrect', 2]);
});

test('tries that another program used up are seen before the PIN is sent', async () => {
  const {card, sign} = await insert();
  card.triesLeft = 1;
  expect(await sign()).toBe('pin-last-try');
  card.triesLeft = 0;
  expect([await sign({confirmedLastTry: true}), pinsSent(card)]).toEqual(['pin-locked', 0]);
});

/** Signs, with `mishap` before the card's command of that number. Undefined if the signature has no such command. */
async function signWith({card, sign}, step: number, mishap: () => unknown) {
  let count = 0;
  let happening;
  card.beforeCommand = () => count++ === step && (happening = mishap());
  const reason = await sign();
  card.beforeCommand = undefined;
  await happening;
  return count > step ? reason : undefined;
}

test('a reset before any command of a signature costs no try, and the next approval signs', async () => {
  const inserted = await insert();
  await rig.reset();
  expect(await inserted.sign()).toBe('done');
  const reasons = new Set();
  for (let step = 0; ; step++) {
    const reason = await signWith(inserted, step, () => inserted.card.reset());
    if (!reason) break;
    reasons.add(reason);
    expect([inserted.card.triesLeft, await inserted.sign()], `step ${step}`).toEqual([3, 'done']);
  }
  expect(reasons).toEqual(new Set(['done', 'card-reset']));
});

test('a card swapped in before any command of a signature is sent no PIN', {timeout: 180_000}, async () => {
  const other = new PivCard({'9c': theirs}, {pin: '999999'});
  let step = 0;
  for (; ; step++) {
    const inserted = await insert();
    const reason = await signWith(inserted, step, () => rig.insert(other));
    if (!reason) break;
    expect(reason, `step ${step}`).toMatch(/^(card-removed|card-changed|done)$/);
    expect(await inserted.sign(), `step ${step}`).toMatch(/^card-(changed|removed)$/);
    expect([pinsSent(other), inserted.card.triesLeft], `step ${step}`).toEqual([0, 3]);
  }
  expect(step).toBeGreaterThan(3);
});
