import {elementAt, encodingOf, TAG} from '../elements.ts';
import {readCrl, type Crl} from './read.ts';

const BEGIN = '-----BEGIN X509 CRL-----';
const END = '-----END X509 CRL-----';
const PADDING = Buffer.from('\0\r\n ');
const MAX_PADDING = 1024;

/** The CRLs in DER, or in PEM with any text around the blocks. They keep `file`, which must not change. */
export function readCrlFile(file: string | Buffer, maxCount = Infinity): Crl[] {
  const crls = [];
  for (const der of typeof file !== 'string' && isDer(file) ? splitDer(file) : splitPem(file)) {
    if (crls.length === maxCount) throw new Error(`it holds more than ${maxCount} CRLs`);
    crls.push(readCrl(der));
  }
  if (crls.length === 0) throw new Error(`it is neither DER nor PEM with "${BEGIN}"`);
  return crls;
}

/** Text may begin with "0" too, but no character follows that with the first byte of a long length. */
function isDer([tag, length = 0]: Buffer): boolean {
  return tag === TAG.sequence && length > 0x80 && length <= 0x84;
}

function* splitDer(file: Buffer): Generator<Buffer> {
  let position = 0;
  while (file[position] === TAG.sequence) {
    const element = elementAt(file, position);
    yield encodingOf(element);
    position = element.end;
  }
  const rest = file.subarray(position);
  if (rest.length > MAX_PADDING || !rest.every((byte) => PADDING.includes(byte)))
    throw new Error('other bytes follow it');
}

function* splitPem(file: string | Buffer): Generator<Buffer> {
  const text = typeof file === 'string' ? file : toText(file);
  for (let start = text.indexOf(BEGIN); start >= 0;) {
    const end = text.indexOf(END, start);
    const next = text.indexOf(BEGIN, start + 1);
    if (end < 0 || (next >= 0 && next < end)) throw new Error('it is cut short');
    yield Buffer.from(text.slice(start + BEGIN.length, end), 'base64');
    start = next;
  }
}

/** All that matters is ASCII, so only UTF-16 needs telling from the rest. */
function toText(file: Buffer): string {
  if (file[0] === 0xfe) return Buffer.from(file).swap16().toString('utf16le');
  return file.toString(file[0] === 0xff || file[1] === 0 ? 'utf16le' : 'latin1');
}
