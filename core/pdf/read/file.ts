import {PDF, PdfDict, PdfString, type PdfObject, type PdfRef} from '@libpdf/core';
import {concatBytes, utf8, type Bytes} from '../../encoding/bytes.ts';
import {CardsignError, messageOf} from '../../errors.ts';
import {damaged, findTail, fromBinaryString, type Tail} from './tail.ts';

export type Security = NonNullable<PDF['context']['info']['securityHandler']>;

/** A PDF whose objects are parsed and decrypted as they are asked for. They are shared, so never change one. */
export interface PdfFile {
  bytes: Bytes;
  tail: Tail;
  trailer: PdfDict;
  root: PdfRef;
  info: PdfObject | undefined;
  catalog: PdfDict;
  firstFreeNumber: number;
  security: Security | undefined;
  resolve: (ref: PdfRef) => PdfObject | null;
}

/** Runs `read`, and reports whatever the parser cannot make sense of as damage. */
export async function reading<T>(read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof CardsignError ? error : damaged(messageOf(error));
  }
}

/**
 * The library reads the catalog as it loads, so it takes a wrong password for damage. This gives it, for reading only,
 * one more section with an empty catalog; the true entries stay in the trailer under other names.
 */
function withEmptyCatalog(body: Bytes, {trailer, offset}: Tail): Bytes {
  const catalog = '\n0 0 obj<<>>endobj\n';
  const entries = trailer.slice(2).replace(/\/(Root|Info|Prev)\b/g, '/True$1');
  const section = `xref\n0 1\n${String(body.length + 1).padStart(10, '0')} 00000 n \ntrailer<</Root 0 0 R/Prev ${offset}`;
  const end = `\nstartxref\n${body.length + catalog.length}\n%%EOF`;
  return concatBytes(body, fromBinaryString(catalog + section + entries + end));
}

/** AES-256 takes normalised UTF-8 and older ciphers take PDFDocEncoding, but makers have used each for both. */
function encodingsOf(password: string): Uint8Array[] {
  return [utf8(password.normalize('NFKC')), PdfString.fromString(password).bytes, utf8(password)];
}

/** Gives nothing if the file needs a password and this is not it. Nothing is repaired: an update could not follow. */
export function openPdf(bytes: Bytes, password = ''): Promise<PdfFile | undefined> {
  return reading(async () => {
    const tail = findTail(bytes);
    const body = bytes.subarray(tail.base);
    const isPlain = tail.isExact && !tail.trailer.includes('/Encrypt');
    const {context} = await PDF.load(isPlain ? body : withEmptyCatalog(body, tail), {lenient: false});
    const {trailer, isEncrypted, securityHandler: security} = context.info;
    if (isEncrypted && !security) {
      throw new CardsignError('pdf-restricted', 'This PDF is encrypted in a way other than by a standard password.');
    }
    if (security && (password !== '' || !security.isAuthenticated)) {
      const isOpen = encodingsOf(password).some((encoded) => security.authenticate(encoded).authenticated);
      if (!isOpen) return undefined;
    }

    const resolve = (ref: PdfRef): PdfObject | null => (ref.objectNumber === 0 ? null : context.resolve(ref));
    const root = trailer.getRef(isPlain ? 'Root' : 'TrueRoot');
    const catalog = root && resolve(root);
    if (!root || !(catalog instanceof PdfDict)) throw damaged('it has no catalog');
    const info = trailer.get(isPlain ? 'Info' : 'TrueInfo');
    const firstFreeNumber = Math.max(trailer.getNumber('Size')?.value ?? 0, context.registry.nextObjectNumber);
    return {bytes, tail, trailer, root, info, catalog, firstFreeNumber, security: security ?? undefined, resolve};
  });
}
