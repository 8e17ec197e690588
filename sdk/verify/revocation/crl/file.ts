import {elementAt, encodingOf, TAG} from '../elements.ts';
import {readCrl, type Crl} from './read.ts';

const BEGIN = '-----BEGIN X509 CRL-----';
const END = '-----END X509 CRL-----';

/** The CRLs in DER, or in PEM with any text around the blocks. They keep `file`, which must not change. */
export function readCrlFile(file: string | Buffer): Crl[] {
  const crls = (typeof file !== 'string' && isDer(file) ? splitDer(file) : splitPem(file)).map(readCrl);
  if (crls.length === 0) throw new Error(`it is neither DER nor PEM with "${BEGIN}"`);
  return crls;
}

/** Text may begin with "0" too, but no character follows that with the first byte of a long length. */
function isDer([tag, length = 0]: Buffer): boolean {
  return tag === TAG.sequence && length > 0x80 && length <= 0x84;
}

function splitDer(file: Buffer): Buffer[] {
  const values = [];
  for (let position = 0; file[position] === TAG.sequence;) {
    const element = elementAt(file, position);
    values.push(encodingOf(element));
    position = element.end;
  }
  return values;
}

function splitPem(file: string | Buffer): Buffer[] {
  // All that matters is ASCII, so UTF-16 of either order needs only its zeros taken out.
  const text = (typeof file === 'string' ? file : file.toString('latin1')).replaceAll('\0', '');
  return text
    .split(BEGIN)
    .slice(1)
    .map((block) => {
      const end = block.indexOf(END);
      if (end < 0) throw new Error('it is cut short');
      return Buffer.from(block.slice(0, end), 'base64');
    });
}
