import {PDF, PdfDict, PdfString, type PdfObject, type PdfRef, type PdfStream} from '@libpdf/core';
import {utf8, type Bytes} from '../../encoding/bytes.ts';
import {CardsignError, messageOf} from '../../errors.ts';
import {libraryView} from './library-view.ts';
import {damaged, findTail, type Tail} from './tail.ts';
import {Unpacking} from './unpacking.ts';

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
  decode: (stream: PdfStream) => Uint8Array;
}

/** Runs `read`, and reports whatever the parser cannot make sense of as damage. */
export async function reading<T>(read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof CardsignError ? error : damaged(messageOf(error));
  }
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
    const unpacking = new Unpacking();
    const view = await libraryView(body, tail, unpacking);
    const isPlain = view === body;
    const {context} = await unpacking.during(() => PDF.load(view, {lenient: false}));
    unpacking.check();
    const {trailer, isEncrypted, securityHandler: security} = context.info;
    if (isEncrypted && !security) {
      throw new CardsignError('pdf-restricted', 'This PDF is encrypted in a way other than by a standard password.');
    }
    if (security && (password !== '' || !security.isAuthenticated)) {
      const isOpen = encodingsOf(password).some((encoded) => security.authenticate(encoded).authenticated);
      if (!isOpen) return undefined;
    }

    const resolve = (ref: PdfRef): PdfObject | null =>
      ref.objectNumber === 0 ? null : unpacking.during(() => context.resolve(ref));
    const decode = (stream: PdfStream): Uint8Array => unpacking.decode(stream);
    const root = trailer.getRef(isPlain ? 'Root' : 'TrueRoot');
    const catalog = root && resolve(root);
    if (!root || !(catalog instanceof PdfDict)) throw damaged('it has no catalog');
    const info = trailer.get(isPlain ? 'Info' : 'TrueInfo');
    const firstFreeNumber = Math.max(trailer.getNumber('Size')?.value ?? 0, context.registry.nextObjectNumber);
    return {
      bytes,
      tail,
      trailer,
      root,
      info,
      catalog,
      firstFreeNumber,
      security: security ?? undefined,
      resolve,
      decode,
    };
  });
}
