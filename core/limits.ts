import {CardsignError} from './errors.ts';

const MIB = 1024 * 1024;

/** What a page may send. docs/api.md states each. */
export const LIMITS = {
  /** The result is one string, and no message may pass 64 MiB. */
  jwsBytes: 32 * MIB,
  /** CMS and PAdES, whose result is a Blob. */
  documentBytes: 256 * MIB,
  /** Ed25519 signs the message itself, which must then cross to the card. */
  ed25519Bytes: 8 * MIB,
  /** As many as the host signs under one PIN. */
  batchItems: 500,
  /** All items together. Those whose results are strings share `jwsBytes`. */
  batchBytes: 256 * MIB,
  /** What a card key signs through `crypto.subtle`, and an RSA-OAEP label. */
  cardSubtleBytes: 4 * MIB,
  jwsHeaderBytes: MIB / 16,
  /** Each has its place in the window from the start. */
  pdfPages: 10_000,
  /** What is unpacked to read a PDF's structure: its cross-reference and object streams together. */
  pdfUnpackedBytes: 128 * MIB,
  summaryLength: 2000,
  nameLength: 255,
  /** The full name of a PDF's field. */
  fieldNameLength: 1024,
  nonceLength: 1024,
  /** Web eID's. */
  loginNonceLength: 128,
  algorithms: 32,
  issuers: 256,
  /** The cards of which a page hears at one time, and the digests by which each is known again. */
  cardsFollowed: 64,
  cardMarks: 5,
  keysPerOrigin: 256,
  /** Keys that wait for their certificates. A card has little room. */
  pendingKeysPerOrigin: 16,
  /** Key data that is imported, generated or derived. */
  keyBytes: 16 * 1024,
  modulusLength: 8192,
  pbkdf2Iterations: 10_000_000,
  /** For each key: the number, and the names and values together in UTF-8. */
  attributes: 64,
  attributeBytes: 32 * 1024,
  /** Of the 10 MiB of session storage, for all origins together. */
  keyMemoryBytes: 8 * MIB,
  keyMemoryBytesPerOrigin: 2 * MIB,
  subtleBytes: 32 * MIB,
  picturePixels: 64_000_000,
  /** The most that a canvas takes in every browser. */
  pictureSide: 32_767,
  /** JSON and form data past these are shown as text, not refused. */
  tableBytes: MIB,
  tableDepth: 12,
  /** The Netscape API: a text to sign or an encoded message; any other string; the keys of one request. */
  legacyTextLength: MIB,
  legacyArgumentLength: 4096,
  legacyKeys: 8,
  /** For each origin. A stream has one call open at a time, and makes one for each 4 MiB. */
  openCalls: 4096,
  callsPerPeriod: 20_000,
  callPeriodMs: 10_000,
} as const;

/** Shorter keys are neither made nor used. */
export const MIN_RSA_BITS = 2048;

export function checkSize(what: string, size: number, limit: number): void {
  if (size > limit) {
    throw new CardsignError('too-large', `${what} has ${size} bytes; the limit is ${limit} (${limit / MIB} MiB).`);
  }
}
