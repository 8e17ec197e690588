// Small PDFs written by hand, and what poppler and qpdf make of signed ones.
import {spawnSync} from 'node:child_process';
import {mkdtempSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';

export interface PdfParts {
  /** Further entries of the catalog (object 1), the page tree (2) and the page (3), which is 400 by 300. */
  catalog?: string;
  tree?: string;
  page?: string;
  content?: string;
  /** Each is a widget of the page and a field of the form: its entries. They are objects 5, 6, … */
  fields?: string[];
  /** Numbered after the fields. */
  objects?: string[];
}

export function signatureField(name: string, entries = '/Rect [50 50 250 110]'): string {
  return `/FT /Sig /T (${name}) ${entries}`;
}

export function makePdf(parts: PdfParts = {}): Uint8Array<ArrayBuffer> {
  const {catalog = '', tree = '', page = '', content = '', fields = [], objects = []} = parts;
  const refs = `[${fields.map((_, index) => `${index + 5} 0 R`).join(' ')}]`;
  const [form, annotations] = fields.length > 0 ? [`/AcroForm <</Fields ${refs}>>`, `/Annots ${refs}`] : ['', ''];
  const all = [
    `<</Type /Catalog /Pages 2 0 R ${form} ${catalog}>>`,
    `<</Type /Pages /Kids [3 0 R] /Count 1 /MediaBox [0 0 400 300] /Resources <<>> ${tree}>>`,
    `<</Type /Page /Parent 2 0 R /Contents 4 0 R ${annotations} ${page}>>`,
    `<</Length ${content.length}>>\nstream\n${content}\nendstream`,
    ...fields.map((entries) => `<</Type /Annot /Subtype /Widget ${entries}>>`),
    ...objects,
  ];
  let text = '%PDF-1.7\n';
  let table = `xref\n0 ${all.length + 1}\n0000000000 65535 f \n`;
  all.forEach((object, index) => {
    table += `${String(text.length).padStart(10, '0')} 00000 n \n`;
    text += `${index + 1} 0 obj\n${object}\nendobj\n`;
  });
  const trailer = `trailer\n<</Size ${all.length + 1} /Root 1 0 R>>\nstartxref\n${text.length}\n%%EOF\n`;
  return new Uint8Array(Buffer.from(text + table + trailer, 'latin1'));
}

function runOn(pdf: Uint8Array, program: string, args: (file: string) => string[]) {
  const folder = mkdtempSync(join(tmpdir(), 'cardsign-pdf-'));
  try {
    const file = join(folder, 'in.pdf');
    writeFileSync(file, pdf);
    const result = spawnSync(program, args(file), {
      maxBuffer: 2 ** 30,
      env: {...process.env, TZ: 'UTC', LC_ALL: 'C.UTF-8'},
    });
    if (result.error) throw result.error;
    return result;
  } finally {
    rmSync(folder, {recursive: true});
  }
}

/** The file as qpdf writes it with these options. */
export function qpdf(pdf: Uint8Array, ...options: string[]): Uint8Array<ArrayBuffer> {
  const {status, stdout, stderr} = runOn(pdf, 'qpdf', (file) => ['--warning-exit-0', ...options, file, '-']);
  if (status !== 0) throw new Error(`qpdf: ${stderr}`);
  return new Uint8Array(stdout);
}

/** What `qpdf --check` complains of, without saying where. */
export function qpdfComplaints(pdf: Uint8Array, password = ''): string[] {
  const {stderr} = runOn(pdf, 'qpdf', (file) => ['--check', `--password=${password}`, file]);
  return String(stderr)
    .replace(/\S+in\.pdf|\(offset \d+\)/g, '')
    .split('\n')
    .filter(Boolean);
}

export interface PdfsigEntry {
  field: string | undefined;
  valid: boolean;
  coversAll: boolean;
  /** All that pdfsig says of this signature. */
  text: string;
}

/** The signed fields, by `pdfsig`. Certificates are not checked. */
export function pdfsig(pdf: Uint8Array, password = ''): PdfsigEntry[] {
  const {stdout} = runOn(pdf, 'pdfsig', (file) => [
    '-no-ocsp',
    '-nocert',
    ...(password ? ['-upw', password, '-opw', password] : []),
    file,
  ]);
  return String(stdout)
    .split(/^Signature #\d+:$/m)
    .filter((text) => text.includes('Signature Validation'))
    .map((text) => ({
      field: /Signature Field Name: (.*)/.exec(text)?.[1],
      valid: text.includes('Signature is Valid.'),
      coversAll: text.includes('- Total document signed'),
      text,
    }));
}

/** The left, top, right and bottom of what is dark on the first page as poppler shows it, in points from its top left. */
export function inkBounds(pdf: Uint8Array, password = ''): number[] {
  const {stdout} = runOn(pdf, 'pdftoppm', (file) => [
    '-gray',
    '-r',
    '72',
    '-l',
    '1',
    '-cropbox',
    '-upw',
    password,
    file,
  ]);
  const [header = '', width] = /^P5\s(\d+) \d+\s255\s/.exec(stdout.toString('latin1', 0, 32)) ?? [];
  const bounds = [Infinity, Infinity, 0, 0];
  stdout.subarray(header.length).forEach((shade, index) => {
    if (shade >= 128) return;
    const [x, y] = [index % Number(width), Math.floor(index / Number(width))];
    bounds.splice(
      0,
      4,
      Math.min(bounds[0], x),
      Math.min(bounds[1], y),
      Math.max(bounds[2], x + 1),
      Math.max(bounds[3], y + 1),
    );
  });
  return bounds;
}
