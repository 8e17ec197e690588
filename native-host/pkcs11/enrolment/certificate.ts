import type {X509Certificate} from 'node:crypto';
import type {AsnType} from 'asn1js';
import {CKC, CKO} from '../binding/constants.ts';
import type {Session} from '../session.ts';

const CONTEXT_SPECIFIC = 3;

/** Sets no trust of any kind. Other programs look a certificate up by its names and serial number, as encoded in it. */
export async function createCertificate(
  session: Session,
  {raw}: X509Certificate,
  names: {ID: Buffer; LABEL: string},
): Promise<void> {
  const {fromBER, Sequence} = await import('asn1js');
  const fieldsOf = (node?: AsnType): AsnType[] => (node instanceof Sequence ? node.valueBlock.value : []);
  const [signed] = fieldsOf(fromBER(raw).result);
  const [SERIAL_NUMBER, , ISSUER, , SUBJECT] = fieldsOf(signed)
    .filter(({idBlock}) => idBlock.tagClass !== CONTEXT_SPECIFIC)
    .map((field) => field.valueBeforeDecodeView);
  const kind = {CLASS: CKO.CERTIFICATE, CERTIFICATE_TYPE: CKC.X_509, TOKEN: true, PRIVATE: false};
  session.create({...kind, ...names, SERIAL_NUMBER, ISSUER, SUBJECT, VALUE: raw});
}
