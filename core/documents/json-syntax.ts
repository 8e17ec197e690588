/** Checks JSON (RFC 8259) piece by piece. JSON.parse would need the whole text, and build all of its values. */

type Place = 'value' | 'first-value' | 'key' | 'first-key' | 'colon' | 'after-value';

// eslint-disable-next-line no-control-regex
const STRING_RUN = /[^"\\\0-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const LONGEST_ESCAPE = 6;
const WORD = /[\w.+-]*/y;
const LITERAL = /^(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)$/;
/** Longer than any literal whose runs of digits are cut to two. */
const LONGEST_WORD = 16;
const MAX_DEPTH = 100_000;

function endOf(pattern: RegExp, text: string, index: number): number {
  pattern.lastIndex = index;
  return pattern.test(text) ? pattern.lastIndex : index;
}

/** Its methods throw a SyntaxError at the first fault. */
export class JsonSyntax {
  #place: Place = 'value';
  #inString = false;
  #line = 1;
  /** The start of a literal or an escape that the last piece cut. */
  #rest = '';
  readonly #closers: string[] = [];

  write(piece: string, isLast = false): void {
    const text = this.#rest + piece;
    this.#rest = '';
    for (let index = 0; index < text.length;) {
      index = this.#inString ? this.#readString(text, index, isLast) : this.#readToken(text, index, isLast);
    }
  }

  end(): void {
    this.write('', true);
    if (this.#inString || this.#closers.length > 0 || this.#place !== 'after-value') this.#fail('it ends too soon');
  }

  #readString(text: string, start: number, isLast: boolean): number {
    const index = endOf(STRING_RUN, text, start);
    if (index === text.length) return index;
    if (text[index] === '"') {
      this.#inString = false;
      return index + 1;
    }
    const end = endOf(ESCAPE, text, index);
    if (end > index) return end;
    if (isLast || text.length - index >= LONGEST_ESCAPE) this.#fail('a string has a bad escape or a control character');
    this.#rest = text.slice(index);
    return text.length;
  }

  #readToken(text: string, index: number, isLast: boolean): number {
    const character = text.charAt(index);
    if (character === '\n') this.#line++;
    if (character === ' ' || character === '\n' || character === '\r' || character === '\t') return index + 1;

    const place = this.#place;
    const wantsValue = place === 'value' || place === 'first-value';
    const mayClose = place === 'after-value' || place === 'first-value' || place === 'first-key';
    const closer = this.#closers[this.#closers.length - 1];
    if (character === '"' && (wantsValue || place === 'key' || place === 'first-key')) {
      this.#inString = true;
      this.#place = wantsValue ? 'after-value' : 'colon';
    } else if (character === ':' && place === 'colon') {
      this.#place = 'value';
    } else if (character === ',' && place === 'after-value' && closer) {
      this.#place = closer === '}' ? 'key' : 'value';
    } else if (character === closer && mayClose) {
      this.#closers.pop();
      this.#place = 'after-value';
    } else if ((character === '{' || character === '[') && wantsValue) {
      if (this.#closers.push(character === '{' ? '}' : ']') > MAX_DEPTH)
        this.#fail(`it nests past ${MAX_DEPTH} levels`);
      this.#place = character === '{' ? 'first-key' : 'first-value';
    } else {
      return wantsValue ? this.#readLiteral(text, index, isLast) : this.#unexpected(character);
    }
    return index + 1;
  }

  #readLiteral(text: string, index: number, isLast: boolean): number {
    const end = endOf(WORD, text, index);
    const word = text.slice(index, end);
    if (end === text.length && !isLast) {
      this.#rest = word.replace(/(\d\d)\d+/g, '$1');
      if (this.#rest.length <= LONGEST_WORD) return end;
    }
    if (!LITERAL.test(word)) this.#unexpected(word.slice(0, LONGEST_WORD) || text.charAt(index));
    this.#place = 'after-value';
    return end;
  }

  #unexpected(text: string): never {
    this.#fail(`${JSON.stringify(text)} is unexpected`);
  }

  #fail(fault: string): never {
    throw new SyntaxError(`${fault}, on line ${this.#line}`);
  }
}
