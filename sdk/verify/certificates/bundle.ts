/** Certificate files as people have them: PEM, bare base64 or DER, of certificates or of PKCS#7. */
import {id_signedData} from '@peculiar/asn1-cms';
import {Constructed, fromBER, ObjectIdentifier, Sequence, type AsnType} from 'asn1js';
import {messageOf} from '../../../core/errors.ts';
import {VerificationError} from '../errors.ts';
import {PATH_LIMITS} from '../path/limits.ts';
import {cachedByContent} from './content-cache.ts';
import {readCertificate, type PathCertificate} from './read.ts';

const SEQUENCE = 0x30;
const CONTEXT_CLASS = 3;
const LABELS = /^(?:(?:X509 |X\.509 )?CERTIFICATE|PKCS7|PKCS #7 SIGNED DATA|CMS)$/;
const BASE64 = /^[A-Za-z\d+/=\s]+$/;
/** The library's default would stop at some fifty certificates. */
const BER_LIMITS = {maxNodes: 1_000_000};

/** Every certificate in the file, and at least one. A damaged one fails the file: none is dropped in silence. */
export const readBundle = cachedByContent(2 * PATH_LIMITS.bundleBytes, (file): readonly PathCertificate[] =>
  splitBundle(file, PATH_LIMITS.bundleBytes).map(readCertificate),
);

export function splitBundle(file: string | Buffer, limit: number): Uint8Array[] {
  if (file.length > limit) {
    throw new VerificationError('too-large', `The file has ${file.length} bytes; the limit is ${limit}.`);
  }
  const encodings = typeof file !== 'string' && isDer(file) ? [file] : decodeText(toText(file));
  const certificates = encodings.flatMap(certificatesIn);
  if (certificates.length === 0) refuse('The file holds no certificate. Give the content of a PEM, DER or .p7b file.');
  return certificates;
}

function refuse(message: string): never {
  throw new VerificationError('certificate-malformed', message);
}

/** Text may begin with `0` too, but no character of it goes on as a long or indefinite length does. */
function isDer([tag, length = 0]: Uint8Array): boolean {
  return tag === SEQUENCE && length >= 0x80 && length <= 0x84;
}

/** All that matters is ASCII, so UTF-16 of either order needs only its zeros and its mark taken out. */
function toText(file: string | Buffer): string {
  const text = typeof file === 'string' ? file : file.toString('utf8');
  return text.replaceAll('\0', '').replace(/^[\uFEFF\uFFFD]+/, '');
}

function decodeText(text: string): Uint8Array[] {
  const [, ...blocks] = text.split('-----BEGIN ');
  if (blocks.length === 0) return BASE64.test(text) ? [Buffer.from(text, 'base64')].filter(isDer) : [];
  if (text.split('-----END ').length > blocks.length + 1) refuse('A PEM block has no BEGIN line.');
  return blocks.flatMap((block, index) => {
    const [label = '', body = '', end] = block.split('-----', 3);
    const which = `PEM block ${index + 1}`;
    // It may say what the certificate must not be trusted for.
    if (label === 'TRUSTED CERTIFICATE') refuse(`${which} has OpenSSL's trust settings; "openssl x509" removes them.`);
    if (!LABELS.test(label)) return [];
    if (end !== `END ${label}`) refuse(`${which} has no END line.`);
    if (!BASE64.test(body)) refuse(`${which} is not base64.`);
    return [Buffer.from(body, 'base64')];
  });
}

/** Takes each out byte for byte, since a certificate that is written anew may lose its signature. */
function certificatesIn(der: Uint8Array): Uint8Array[] {
  const found: Uint8Array[][] = [];
  let rest = der;
  do {
    const {result, offset} = decodeFirst(rest);
    const [type, content] = membersOf(result);
    if (!content) refuse('The file holds something that is neither a certificate nor PKCS#7.');
    const isPkcs7 = type instanceof ObjectIdentifier && type.getValue() === id_signedData;
    found.push(isPkcs7 ? certificatesOfSignedData(membersOf(content)[0]) : [rest.subarray(0, offset)]);
    rest = rest.subarray(offset);
  } while (!rest.every(isPadding));
  return found.flat();
}

function decodeFirst(bytes: Uint8Array): ReturnType<typeof fromBER> {
  try {
    // The library returns some faults and throws others.
    const decoded = fromBER(bytes, BER_LIMITS);
    if (decoded.offset <= 0) throw new Error(decoded.result.error);
    return decoded;
  } catch (error) {
    return refuse(`The file is damaged or cut short: ${messageOf(error)}`);
  }
}

function certificatesOfSignedData(signedData: AsnType | undefined): Uint8Array[] {
  const set = membersOf(signedData).find(({idBlock}) => idBlock.tagClass === CONTEXT_CLASS && idBlock.tagNumber === 0);
  return membersOf(set).flatMap((member) => (member instanceof Sequence ? [member.valueBeforeDecodeView] : []));
}

function membersOf(value: AsnType | undefined): AsnType[] {
  return value instanceof Constructed ? value.valueBlock.value : [];
}

function isPadding(byte: number): boolean {
  return '\0\r\n '.includes(String.fromCharCode(byte));
}
