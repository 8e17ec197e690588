/** A character that shows nothing itself, or changes how its neighbours show. */
export interface HiddenCharacter {
  codePoint: number;
  abbreviation?: string;
}

/** Controls, bidi and zero-width characters, tags, fillers, separators, annotation marks and lone surrogates. */
const HIDDEN_CLASS = String.raw`[\p{Cc}\p{Default_Ignorable_Code_Point}\p{Zl}\p{Zp}\p{Cs}\uFFF9-\uFFFC\u{13430}-\u{1343F}]`;
const HIDDEN_IN_LINE = new RegExp(HIDDEN_CLASS, 'gu');
const HIDDEN_IN_TEXT = new RegExp(String.raw`(?![\t\n]|\r\n)${HIDDEN_CLASS}`, 'gu');
/** Far quicker to search for, and most large files have none. */
// eslint-disable-next-line no-control-regex
const BEYOND_LATIN = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\xad\u0250-\uffff]/;
const LONE_RETURN = /\r(?!\n)/;

/** Each run starts at its code point. */
const ABBREVIATION_RUNS: readonly [number, string][] = [
  [0x00, 'NUL SOH STX ETX EOT ENQ ACK BEL BS TAB LF VT FF CR SO SI'],
  [0x10, 'DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US'],
  [0x7f, 'DEL'],
  [0x85, 'NEL'],
  [0xad, 'SHY'],
  [0x34f, 'CGJ'],
  [0x61c, 'ALM'],
  [0x180e, 'MVS'],
  [0x200b, 'ZWSP ZWNJ ZWJ LRM RLM'],
  [0x2028, 'LS PS LRE RLE PDF LRO RLO'],
  [0x2060, 'WJ'],
  [0x2066, 'LRI RLI FSI PDI'],
  [0xfe0e, 'VS15 VS16'],
  [0xfeff, 'ZWNBSP'],
];

const ABBREVIATIONS = new Map(
  ABBREVIATION_RUNS.flatMap(([first, run]) => run.split(' ').map((name, index) => [first + index, name] as const)),
);

export function hasHidden(text: string): boolean {
  return LONE_RETURN.test(text) || (BEYOND_LATIN.test(text) && text.search(HIDDEN_IN_TEXT) >= 0);
}

/** Splits text into what shows as it is and what must be marked. Tab, LF and CRLF show as they are. */
export function revealHidden(text: string): (string | HiddenCharacter)[] {
  const parts: (string | HiddenCharacter)[] = [];
  let position = 0;
  for (const {0: character, index} of text.matchAll(HIDDEN_IN_TEXT)) {
    if (index > position) parts.push(text.slice(position, index));
    const codePoint = character.codePointAt(0) ?? 0;
    const abbreviation = ABBREVIATIONS.get(codePoint);
    parts.push({codePoint, ...(abbreviation && {abbreviation})});
    position = index + character.length;
  }
  if (position < text.length) parts.push(text.slice(position));
  return parts;
}

/** For a label or a terminal line: each hidden character, tabs and line breaks too, becomes such as `[U+202E]`. */
export function revealAsText(text: string): string {
  return text.replace(HIDDEN_IN_LINE, (character) => {
    const digits = (character.codePointAt(0) ?? 0).toString(16).toUpperCase();
    return `[U+${digits.padStart(4, '0')}]`;
  });
}
