/** The one encoding with a state: an escape sequence chooses the character set of the bytes that follow it. */
import {characterTable} from './tables.ts';

const ESCAPES = {ascii: [0x1b, 0x28, 0x42], roman: [0x1b, 0x28, 0x4a], jis0208: [0x1b, 0x24, 0x42]};
type CharacterSet = keyof typeof ESCAPES;

/** Where the Roman set differs from ASCII. */
const ROMAN: Record<string, number> = {'¥': 0x5c, '‾': 0x7e};
/** Normalising would make combining marks of these. */
const SOUND_MARKS: Record<string, string> = {'\uff9e': '\u309b', '\uff9f': '\u309c'};

function widen(character: string): string {
  return /[\uff61-\uff9f]/.test(character) ? (SOUND_MARKS[character] ?? character.normalize('NFKC')) : character;
}

function place(character: string, current: CharacterSet): [CharacterSet, number[]] | undefined {
  const code = character.charCodeAt(0);
  if (code < 0x80) return [current === 'roman' && !'\\~'.includes(character) ? 'roman' : 'ascii', [code]];
  const roman = ROMAN[character];
  if (roman) return ['roman', [roman]];
  // EUC-JP is JIS X 0208 with the high bits set.
  const sequence = characterTable('euc-jp').get(widen(character));
  return sequence && ['jis0208', sequence.map((byte) => byte & 0x7f)];
}

export class Iso2022JpEncoder {
  #current: CharacterSet = 'ascii';

  /** A decoder would take these for shifts and escapes. */
  prepare(text: string): string {
    // eslint-disable-next-line no-control-regex
    return text.replace(/[\x0e\x0f\x1b]/g, '\ufffd');
  }

  encode(character: string): number[] | undefined {
    const placed = place(character, this.#current);
    return placed && [...this.#shift(placed[0]), ...placed[1]];
  }

  end(): number[] {
    return this.#shift('ascii');
  }

  #shift(wanted: CharacterSet): number[] {
    const escape = wanted === this.#current ? [] : ESCAPES[wanted];
    this.#current = wanted;
    return escape;
  }
}
