/**
 * The browser encodes nothing but UTF-8 for a script, yet decodes every encoding of the WHATWG Encoding Standard. So each
 * encoder's table is made when it is first needed, by decoding all the byte sequences that the encoder may write.
 */
import {decodeWindows1252} from '../decode.ts';

export type CharacterTable = ReadonlyMap<string, readonly number[]>;

type Range = readonly [first: number, last: number];
/** The sequences that have each of their bytes in the range at its place. */
type Block = readonly Range[];

interface Layout {
  /** Of two sequences for one character, the first counts. */
  blocks: readonly Block[];
  /** Except for these characters. */
  takeLast?: string;
  /** Pairs: a character that no sequence decodes to, and the one that is written in its place. */
  substitutes?: string;
}

const ASCII: Range = [0x00, 0x7f];
const ROW: Range = [0xa1, 0xfe];
const LEAD: Range = [0x81, 0xfe];
const TRAIL: Range = [0x40, 0xfe];
const DIGIT: Range = [0x30, 0x39];
const span = (first: number, last = first): Range => [first, last];

const JAPANESE = '¥\\‾~\u2212\uff0d';
/** Private-use characters of GB18030-2005, whose bytes the edition of 2022 gave to standard ones. */
const CHINESE =
  '\ue78d\ufe10\ue78e\ufe12\ue78f\ufe11\ue790\ufe13\ue791\ufe14\ue792\ufe15\ue793\ufe16\ue794\ufe17\ue795\ufe18' +
  '\ue796\ufe19\ue81e\u9fb4\ue826\u9fb5\ue82b\u9fb6\ue82c\u9fb7\ue832\u9fb8\ue843\u9fb9\ue854\u9fba\ue864\u9fbb';

/** The only sequence that means U+FFFD. From any other, that character reports a fault. */
const GB18030_REPLACEMENT = [0x84, 0x31, 0xa4, 0x37];

const SINGLE_BYTE: Layout = {blocks: [[span(0x00, 0xff)]]};

const MULTI_BYTE: Record<string, Layout> = {
  // Rows ED and EE repeat those from FA on, and the rows between are for private use.
  shift_jis: {
    blocks: [[span(0x00, 0xdf)], [span(0x81, 0x9f), TRAIL], [span(0xe0, 0xec), TRAIL], [span(0xfa, 0xfc), TRAIL]],
    substitutes: JAPANESE,
  },
  'euc-jp': {blocks: [[ASCII], [span(0x8e), ROW], [ROW, ROW]], substitutes: JAPANESE},
  'euc-kr': {blocks: [[ASCII], [LEAD, TRAIL]]},
  // The rows below A1 are Hong Kong's, which are read and never written.
  big5: {blocks: [[ASCII], [ROW, TRAIL]], takeLast: '═╞╡╪十卅'},
  gbk: {blocks: [[span(0x00, 0x80)], [LEAD, TRAIL]], substitutes: CHINESE},
  gb18030: {blocks: [[ASCII], [LEAD, TRAIL], [span(0x81, 0x84), DIGIT, LEAD, DIGIT]], substitutes: CHINESE},
};

function* sequencesOf([range, ...rest]: Block, start: number[] = []): Generator<number[]> {
  if (!range) yield start;
  else for (let byte = range[0]; byte <= range[1]; byte++) yield* sequencesOf(rest, [...start, byte]);
}

function derive(encoding: string): CharacterTable {
  const {blocks, takeLast = '', substitutes = ''} = MULTI_BYTE[encoding] ?? SINGLE_BYTE;
  const decoder = new TextDecoder(encoding);
  const table = new Map<string, readonly number[]>();
  for (const sequence of blocks.flatMap((block) => [...sequencesOf(block)])) {
    const bytes = Uint8Array.from(sequence);
    const character = encoding === 'windows-1252' ? decodeWindows1252(bytes) : decoder.decode(bytes);
    const isOne = /^[^\ufffd]$/u.test(character) || sequence.join() === GB18030_REPLACEMENT.join();
    if (isOne && (!table.has(character) || takeLast.includes(character))) table.set(character, sequence);
  }
  for (let at = 0; at < substitutes.length; at += 2) {
    const sequence = table.get(substitutes.charAt(at + 1));
    if (sequence) table.set(substitutes.charAt(at), sequence);
  }
  return table;
}

const tables = new Map<string, CharacterTable>();

/** `encoding` is a WHATWG name, and neither UTF-8 nor ISO-2022-JP. */
export function characterTable(encoding: string): CharacterTable {
  const table = tables.get(encoding) ?? derive(encoding);
  tables.set(encoding, table);
  return table;
}
