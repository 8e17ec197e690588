import type {X509Certificate} from 'node:crypto';
import type {Sequence} from 'asn1js';
import {CKC, CKO} from '../binding/constants.ts';
import type {Session} from '../session.ts';

const CONTEXT_SPECIFIC = 3;

/** Sets no trust of any kind. Other programs look a certificate up by its names and serial number, as encoded in it. */
export async function createCertificate(
  session: Session,
  {raw}: X509Certificate,
  names: {ID: Buffer; LABEL: string},
): Promise<void> {
  const {fromBER} = await import('asn1js');
  const [signed] = (fromBER(raw).result as Sequence).valueBlock.value;
  const [SERIAL_NUMBER, , ISSUER, , SUBJECT] = (signed as Sequence).valueBlock.value
    .filter(({idBlock}) => idBlock.tagClass !== CONTEXT_SPECIFIC)
    .map((field) => field.valueBeforeDecodeView);
  const kind = {CLASS: CKO.CERTIFICATE, CERTIFICATE_TYPE: CKC.X_509, TOKEN: true, PRIVATE: false};
  session.create({...kind, ...names, SERIAL_NUMBER, ISSUER, SUBJECT, VALUE: raw});
}
