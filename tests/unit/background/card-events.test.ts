import fc from 'fast-check';
import {expect, test} from 'vitest';
import {toKnownCards} from '../../../background/card-events/known-cards.ts';
import {DOUBT_MS, Presence} from '../../../background/card-events/presence.ts';
import type {ProviderProblem, Token} from '../../../core/messages/host.ts';

const card = (tokenName: string, ...keys: string[]) => ({tokenName, marks: [`id of ${tokenName}`, ...keys]});
const [ann, bob] = [card('Ann', 'a'), card('Bob', 'b')];
const CRASH: ProviderProblem[] = [{provider: 'OpenSC', kind: 'crashed', detail: ''}];

function heard(presence: Presence, ...step: Parameters<Presence['advance']>) {
  return presence.advance(...step).events.map(({type, tokenName}) => `${type.slice(10)} ${tokenName}`);
}

test('a card that is there from the start fires nothing, and a swap fires remove first', () => {
  const presence = new Presence(null);
  expect(heard(presence, [ann], [], 0)).toEqual([]);
  expect(heard(presence, [bob], [], 0)).toEqual(['remove Ann', 'insert Bob']);
});

test('a card that another module now names is the same card', () => {
  const presence = new Presence([ann]);
  expect(heard(presence, [card('PIV_II', 'a')], [], 0)).toEqual([]);
  expect(heard(presence, [], [], 0)).toEqual(['remove Ann']);
});

test('two tokens with one key are told apart', () => {
  const copy = card('Copy', 'a');
  expect(heard(new Presence([ann, copy]), [copy], [], 0)).toEqual(['remove Ann']);
});

test('a module that fails removes no card, unless it stays away', () => {
  const presence = new Presence([ann]);
  expect(presence.advance([], CRASH, 5)).toMatchObject({events: [], againAt: 5 + DOUBT_MS});
  expect(heard(presence, [ann], [], 10)).toEqual([]);
  expect(heard(presence, [], CRASH, 20)).toEqual([]);
  expect(heard(presence, [], CRASH, 20 + DOUBT_MS)).toEqual(['remove Ann']);
});

test('a module that has always failed delays nothing', () => {
  const presence = new Presence(null);
  presence.advance([ann], CRASH, 0);
  expect(heard(presence, [], CRASH, 1)).toEqual(['remove Ann']);
});

test('the events add up to the cards that are present, whenever the background restarts', () => {
  const step = fc.record({present: fc.subarray([ann, bob, card('Cy')]), restart: fc.boolean(), fails: fc.boolean()});
  const property = fc.property(fc.array(step), (steps) => {
    const believed = new Set<string>();
    let presence = new Presence([]);
    for (const {present, restart, fails} of steps) {
      const {events, known} = presence.advance(present, fails ? CRASH : [], 0);
      for (const {type, tokenName} of events) {
        expect(believed.delete(tokenName)).toBe(type === 'smartcard-remove');
        if (type === 'smartcard-insert') believed.add(tokenName);
      }
      if (!fails) expect(believed).toEqual(new Set(present.map(({tokenName}) => tokenName)));
      if (restart) presence = new Presence(known);
    }
  });
  fc.assert(property, {seed: 7});
});

test('a page learns of no reader, no software token and no id that another origin has', async () => {
  const reader = 'Example Corp. Contact Reader 3000 00 00';
  const tokens = [
    {id: 'pkcs11:1', kind: 'card', label: 'Ann', reader, keys: [{publicKey: 'AAAA'}]},
    {id: 'pkcs11:2', kind: 'card', label: reader.slice(0, 32), reader, keys: []},
    {id: 'software', kind: 'software', label: 'Software', keys: []},
  ] as Token[];
  const [here, there] = await Promise.all([toKnownCards(tokens, 'here'), toKnownCards(tokens, 'there')]);
  expect(here.map(({tokenName}) => tokenName)).toEqual(['Ann', 'Smart card']);
  expect(JSON.stringify(here)).not.toMatch(/pkcs11|Example/);
  expect(new Set([...here, ...there].flatMap(({marks}) => marks)).size).toBe(20);
});
