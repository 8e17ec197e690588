import type {PdfDict} from '@libpdf/core';
import {ContentInfo, SignedData} from '@peculiar/asn1-cms';
import {AsnConvert} from '@peculiar/asn1-schema';
import {parseCertificate} from '../../../../core/certificates/certificate.ts';
import {identityOf} from '../../../../core/certificates/identity.ts';
import {toHex} from '../../../../core/encoding/base64.ts';
import type {PdfFile} from '../../../../core/pdf/read/file.ts';
import {signatureContents} from '../../../../core/pdf/read/signatures.ts';
import {dictOf, itemsAt, nameAt, numbersAt, textOf} from '../../../../core/pdf/read/values.ts';
import type {ClaimedSignature} from './findings.ts';

const TEXT_LENGTH = 200;

/** The holder of the certificate that the signature names, since few programs fill in the `Name` entry. */
function holderOf(cms: Uint8Array): string | undefined {
  const hex = (serial: ArrayBuffer): string => toHex(new Uint8Array(serial));
  try {
    const {signerInfos, certificates} = AsnConvert.parse(AsnConvert.parse(cms, ContentInfo).content, SignedData);
    const serial = signerInfos[0]?.sid.issuerAndSerialNumber?.serialNumber;
    const own = certificates?.find(
      ({certificate}) => serial && certificate && hex(certificate.tbsCertificate.serialNumber) === hex(serial),
    )?.certificate;
    return own && identityOf(parseCertificate(new Uint8Array(AsnConvert.serialize(own)))).name;
  } catch {
    // It is listed all the same, under what its dictionary says.
    return undefined;
  }
}

function kindOf(value: PdfDict, file: PdfFile): ClaimedSignature['kind'] {
  if (nameAt(file, value, 'SubFilter') === 'ETSI.RFC3161') return 'timestamp';
  const certifies = itemsAt(file, value, 'Reference').some(
    (item) => nameAt(file, dictOf(file, item), 'TransformMethod') === 'DocMDP',
  );
  return certifies ? 'certification' : 'signature';
}

/** A field's value, if that is a signature. A grant of usage rights is in no field, and is nobody's signature. */
export function signatureOf(field: PdfDict, file: PdfFile): PdfDict | undefined {
  const value = field.getDict('V', file.resolve);
  return value?.has('ByteRange') ? value : undefined;
}

export function describeSignatures(values: Iterable<PdfDict>, file: PdfFile): ClaimedSignature[] {
  const offsetOf = (value: PdfDict): number => numbersAt(file, value, 'ByteRange')[1] ?? 0;
  return [...values]
    .sort((a, b) => offsetOf(a) - offsetOf(b))
    .map((value) => {
      const text = (key: string): string | undefined => textOf(file, value.get(key))?.slice(0, TEXT_LENGTH);
      const cms = signatureContents(file, value);
      const signer = (cms && holderOf(cms)?.slice(0, TEXT_LENGTH)) ?? text('Name');
      return {kind: kindOf(value, file), signer, date: text('M'), reason: text('Reason')};
    });
}
