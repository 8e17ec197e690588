/** The library refuses some sound files. It then reads a mended copy, with every object where it was. None is signed. */
import {PDF, PdfRef, PdfStream} from '@libpdf/core';
import {concatBytes, type Bytes} from '../../encoding/bytes.ts';
import {damaged, fromBinaryString, sectionAt, toBinaryString, type Section, type Tail} from './tail.ts';
import type {Unpacking} from './unpacking.ts';

/** In bytes: the widest field of a cross-reference stream that the library takes. */
const WIDEST = 6;
const PREVIOUS = /\/Prev\s+(\d+)/;

type Patch = [offset: number, text: string];

function sectionsOf(body: Bytes, tail: Tail): Section[] {
  const sections = new Map<number, Section>();
  let section: Section | undefined = tail;
  while (section && !sections.has(section.offset)) {
    sections.set(section.offset, section);
    const previous: number = Number(PREVIOUS.exec(section.trailer)?.[1] ?? 0);
    section = previous > 0 ? sectionAt(body, previous) : undefined;
  }
  return [...sections.values()];
}

/** The end of a file whose catalog, object 0, is at `catalog`. The table is at `offset`. */
function ending(catalog: number, offset: number, entries = '>>'): string {
  const table = `xref\n0 1\n${String(catalog).padStart(10, '0')} 00000 n \n`;
  return `${table}trailer<</Root 0 0 R${entries}\nstartxref\n${offset}\n%%EOF`;
}

/** Puts a section's first word where the section is said to be, and makes `/Prev 0` mean that there is no other. */
function patchesOf(body: Bytes, {offset, slack, trailer, trailerOffset}: Section): Patch[] {
  const patches: Patch[] = [];
  const [word = ''] = /^\w+/.exec(toBinaryString(body.subarray(offset, offset + 16))) ?? [];
  if (slack > 0) patches.push([offset - slack, word + ' '.repeat(slack)]);
  const previous = PREVIOUS.exec(trailer);
  if (previous && Number(previous[1]) === 0) patches.push([trailerOffset + previous.index, '/None']);
  return patches;
}

/** The source of a cross-reference stream with narrower fields, if it needs them. Some makers write 8-byte offsets. */
async function narrowed(
  body: Bytes,
  {isStream, trailer, trailerOffset}: Section,
  unpacking: Unpacking,
): Promise<string | undefined> {
  const widths = (/\/W\s*\[([\d\s]+)\]/.exec(trailer)?.[1] ?? '').trim().split(/\s+/).map(Number);
  if (!isStream || Math.max(...widths) <= WIDEST) return undefined;

  // The library decodes the stream as the only object of a file of its own.
  const end = trailerOffset + trailer.length + Number(/\/Length\s+(\d+)/.exec(trailer)?.[1]) + 64;
  const alone = `%PDF-1.7\n0 0 obj${toBinaryString(body.subarray(trailerOffset, end))}\n`;
  const {context} = await PDF.load(fromBinaryString(alone + ending(9, alone.length)), {lenient: false});
  const stream = context.resolve(PdfRef.of(0));
  if (!(stream instanceof PdfStream)) throw damaged('a cross-reference stream cannot be read');

  const isKept = widths.flatMap((width) => Array.from({length: Math.min(width, 64)}, (_, at) => width - at <= WIDEST));
  const data = unpacking.decode(stream).filter((_, at) => isKept[at % isKept.length]);
  const own = `/W[${widths.map((width) => Math.min(width, WIDEST)).join(' ')}]/Length ${data.length}`;
  const rest = trailer.slice(2).replace(/\/(W|Length|Filter|DecodeParms)\b/g, '/Old$1');
  return `0 0 obj<<${own}${rest}stream\n${toBinaryString(data)}\nendstream endobj\n`;
}

/**
 * Gives `body` itself if the library can take it. A copy has an empty catalog, and its true `/Root` and `/Info` as
 * `/TrueRoot` and `/TrueInfo`: the library reads them as it loads, and so would take a missing password for damage.
 */
export async function libraryView(body: Bytes, tail: Tail, unpacking: Unpacking): Promise<Bytes> {
  const patches: Patch[] = [];
  let added = '\n0 0 obj<<>>endobj\n';
  for (const section of sectionsOf(body, tail)) {
    const stream = await narrowed(body, section, unpacking);
    const detour = `xref\ntrailer<</Prev ${body.length + added.length}>>\nstartxref `;
    patches.push(...(stream ? [[section.offset - section.slack, detour] satisfies Patch] : patchesOf(body, section)));
    added += stream ?? '';
  }
  if (patches.length === 0 && !tail.trailer.includes('/Encrypt')) return body;

  const entries = tail.trailer.slice(2).replace(/\/(Root|Info|Prev)\b/g, '/True$1');
  added += ending(body.length + 1, body.length + added.length, `/Prev ${tail.offset - tail.slack}${entries}`);
  const view = concatBytes(body, fromBinaryString(added));
  for (const [offset, text] of patches) view.set(fromBinaryString(text), offset);
  return view;
}
