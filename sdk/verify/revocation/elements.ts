/**
 * Finds where DER values lie, and decodes none. The ASN.1 library builds an object for every value, which a million CRL
 * entries cannot afford, so it is given only the pieces that are cut out here.
 */
export const TAG = {
  boolean: 0x01,
  integer: 0x02,
  bitString: 0x03,
  octetString: 0x04,
  oid: 0x06,
  enumerated: 0x0a,
  utcTime: 0x17,
  generalizedTime: 0x18,
  sequence: 0x30,
  /** `[0]`, constructed. Add the number for the others. */
  tagged: 0xa0,
} as const;

export interface Element {
  data: Buffer;
  tag: number;
  start: number;
  contentStart: number;
  end: number;
}

export function elementAt(data: Buffer, start: number, limit = data.length): Element {
  const tag = data[start] ?? 0;
  let length = data[start + 1] ?? 0;
  let contentStart = start + 2;
  if (length >= 0x80) {
    const size = length - 0x80;
    if (size === 0 || size > 4 || contentStart + size > limit) throw new Error('it is not DER');
    length = data.readUIntBE(contentStart, size);
    contentStart += size;
  }
  const end = contentStart + length;
  if (end > limit) throw new Error('it is cut short');
  return {data, tag, start, contentStart, end};
}

export function encodingOf({data, start, end}: Element): Buffer {
  return data.subarray(start, end);
}

export function contentOf({data, contentStart, end}: Element): Buffer {
  return data.subarray(contentStart, end);
}

/** Reads the members of a constructed value in order. */
export class Members {
  readonly #parent: Element;
  #position: number;

  constructor(parent: Element) {
    this.#parent = parent;
    this.#position = parent.contentStart;
  }

  /** The next member if it has one of the tags; with none given, whatever is next. */
  optional(...tags: number[]): Element | undefined {
    const {data, end} = this.#parent;
    if (this.#position >= end) return undefined;
    const member = elementAt(data, this.#position, end);
    if (tags.length > 0 && !tags.includes(member.tag)) return undefined;
    this.#position = member.end;
    return member;
  }

  take(...tags: number[]): Element {
    const member = this.optional(...tags);
    if (!member) throw new Error('a field is missing');
    return member;
  }

  enter(tag: number = TAG.sequence): Members {
    return new Members(this.take(tag));
  }

  finish(): void {
    if (this.#position < this.#parent.end) throw new Error('it has a field too many');
  }

  *[Symbol.iterator](): Generator<Element> {
    for (let member = this.optional(); member; member = this.optional()) yield member;
  }
}

/** The members of the SEQUENCE with which the bytes begin. */
export function openSequence(bytes: Uint8Array): Members {
  if (bytes[0] !== TAG.sequence) throw new Error('it is not DER');
  return new Members(elementAt(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), 0));
}
