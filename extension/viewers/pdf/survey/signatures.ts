import {PdfDict, PdfNumber} from '@libpdf/core';
import {ContentInfo, SignedData} from '@peculiar/asn1-cms';
import {AsnConvert} from '@peculiar/asn1-schema';
import {parseCertificate} from '../../../../core/certificates/certificate.ts';
import {identityOf} from '../../../../core/certificates/identity.ts';
import {toHex} from '../../../../core/encoding/base64.ts';
import type {Resolve} from './dictionaries.ts';
import type {ClaimedSignature} from './findings.ts';

const TEXT_LENGTH = 200;

/** The holder of the certificate that the signature names, since few programs fill in the `Name` entry. */
function holderOf(cms: Uint8Array): string | undefined {
  const hex = (serial: ArrayBuffer): string => toHex(new Uint8Array(serial));
  try {
    const {signerInfos, certificates = []} = AsnConvert.parse(AsnConvert.parse(cms, ContentInfo).content, SignedData);
    const serial = hex(signerInfos[0]!.sid.issuerAndSerialNumber!.serialNumber);
    const own = [...certificates].find((each) => hex(each.certificate!.tbsCertificate.serialNumber) === serial);
    return identityOf(parseCertificate(new Uint8Array(AsnConvert.serialize(own!.certificate)))).name;
  } catch {
    // It is listed all the same, under what its dictionary says.
    return undefined;
  }
}

function kindOf(value: PdfDict, resolve: Resolve): ClaimedSignature['kind'] {
  if (value.getName('SubFilter', resolve)?.value === 'ETSI.RFC3161') return 'timestamp';
  const references = value.getArray('Reference', resolve);
  const certifies = references?.toArray().some((_, index) => {
    const reference = references.at(index, resolve);
    return reference instanceof PdfDict && reference.getName('TransformMethod', resolve)?.value === 'DocMDP';
  });
  return certifies ? 'certification' : 'signature';
}

/** A field's value, if that is a signature. A grant of usage rights is in no field, and is nobody's signature. */
export function signatureOf(field: PdfDict, resolve: Resolve): PdfDict | undefined {
  const value = field.getDict('V', resolve);
  return value?.has('ByteRange') ? value : undefined;
}

export function describeSignatures(values: Iterable<PdfDict>, resolve: Resolve): ClaimedSignature[] {
  function offsetOf(value: PdfDict): number {
    const offset = value.getArray('ByteRange', resolve)?.at(1, resolve);
    return offset instanceof PdfNumber ? offset.value : 0;
  }

  return [...values]
    .sort((a, b) => offsetOf(a) - offsetOf(b))
    .map((value) => {
      const text = (key: string): string | undefined => value.getString(key, resolve)?.asString().slice(0, TEXT_LENGTH);
      const cms = value.getString('Contents', resolve)?.bytes;
      const signer = (cms && holderOf(cms)?.slice(0, TEXT_LENGTH)) ?? text('Name');
      return {kind: kindOf(value, resolve), signer, date: text('M'), reason: text('Reason')};
    });
}
