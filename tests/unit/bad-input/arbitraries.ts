// Sound inputs with a few faults, since they reach further than noise does.
import fc from 'fast-check';

/** CARDSIGN_FUZZ=100 runs a hundred times the cases, under another seed. */
export function runs(count: number) {
  const factor = Number(process.env.CARDSIGN_FUZZ ?? 1);
  return {seed: factor, numRuns: count * factor};
}

const ODD_NUMBERS = [0, -1, 0.5, 1, 8, 255, 2 ** 31, 2 ** 53, NaN, Infinity];
const ODD_TEXTS = ['', '*', '\0', '\ud800', 'constructor', '__proto__', 'toString', 'a'.repeat(5000)];

const odd = fc.oneof(
  fc.constantFrom<unknown>(undefined, null, ...ODD_NUMBERS, ...ODD_TEXTS, {toString: 1}, [{toString: 1}], new Blob()),
  fc.anything({maxDepth: 2, withTypedArray: true, withBigInt: true, withMap: true, withDate: true}),
);

function spliced<Unit>(units: Unit[], unit: fc.Arbitrary<Unit>): fc.Arbitrary<Unit[]> {
  const place = fc.noBias(fc.nat(units.length));
  const fault = fc.oneof(
    {weight: 3, arbitrary: fc.tuple(place, fc.constant(1), fc.tuple(unit))},
    {weight: 1, arbitrary: fc.tuple(place, fc.nat(units.length), fc.array(unit, {maxLength: 4}))},
  );
  return fc
    .array(fault, {minLength: 1, maxLength: 3})
    .map((faults) => faults.reduce((all, [at, cut, added]) => all.toSpliced(at, cut, ...added), units));
}

export function damagedBytes(bytes: Uint8Array) {
  return spliced([...bytes], fc.nat(255)).map((all) => new Uint8Array(all));
}

export function damagedText(text: string) {
  const unit = fc.oneof(fc.constantFrom(...text, ...'\\"#%;=,+\n\ud800'), fc.string({unit: 'binary', maxLength: 1}));
  return spliced([...text], unit).map((all) => all.join(''));
}

/** The value with one of its members, at any depth, damaged or replaced. */
export function altered(value: unknown): fc.Arbitrary<unknown> {
  if (typeof value === 'string') return fc.oneof(odd, damagedText(value));
  if (typeof value === 'number') return fc.oneof(odd, fc.constantFrom(...ODD_NUMBERS));
  if (value instanceof Uint8Array) return fc.oneof(odd, damagedBytes(value));
  const members = Object.entries(value instanceof Blob ? {} : (value ?? {})).map(([name, member]) =>
    altered(member).map((other) => Object.assign(Array.isArray(value) ? [] : {}, value, {[name]: other})),
  );
  return fc.oneof({weight: 1, arbitrary: odd}, ...members.map((arbitrary) => ({weight: 3, arbitrary})));
}
