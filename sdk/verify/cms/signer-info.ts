import {createHash} from 'node:crypto';
import {Primitive} from 'asn1js';
import {DATA, issuerAndSerialOf} from '../../../core/cms/attributes.ts';
import {toHex} from '../../../core/encoding/base64.ts';
import {equalBytes, type Bytes} from '../../../core/encoding/bytes.ts';
import {readCertificate} from '../certificates/read.ts';
import {VerificationError} from '../errors.ts';
import {readClaimant, type Claimant} from '../signer.ts';
import type {LoadedTrust} from '../trust.ts';
import {hashNamed, signatureHolds} from './algorithms.ts';
import {checkCertificate, checkContent, claimsOf, type Claims} from './attributes.ts';
import {encodingOf, membersOf, notCms, type Value} from './ber.ts';
import type {SignedData, SignerInfo} from './read.ts';

/** The identifier of the messageDigest attribute, in DER. */
const MESSAGE_DIGEST = Buffer.from('06092a864886f70d010904', 'hex');

export interface Signed {
  content: Buffer;
  /** Whether the signer must have named their certificate among the signed attributes. */
  bindsCertificate?: boolean;
}

function identifies(id: Value, certificate: Bytes): boolean {
  try {
    if (id instanceof Primitive) return readCertificate(certificate).subjectKeyId === toHex(id.valueBlock.valueHexView);
    const [issuer, serial] = membersOf(id);
    const own = issuerAndSerialOf(certificate);
    return equalBytes(own.serial, encodingOf(serial)) && equalBytes(own.issuer, encodingOf(issuer));
  } catch {
    // A certificate that cannot be read is nobody's.
    return false;
  }
}

/** Else a signature with attributes would pass, stripped of them, as a signature of those attributes. */
function checkIsNotAttributes(content: Buffer): void {
  if (content[0] === 0x31 && content.includes(MESSAGE_DIGEST)) throw notCms('its attributes are given as its content');
}

/** Checks that the certificate's key signed the content, and says nothing yet of whether to trust it. */
export function checkSignerInfo(
  data: SignedData,
  info: SignerInfo,
  signed: Signed,
  trust: LoadedTrust,
): Claims & {claimant: Claimant} {
  if (data.contentType !== DATA) throw notCms('its content is not plain data');
  const known = [...data.certificates, ...trust.intermediates.map(({der}) => der)];
  const own = known.find((certificate) => identifies(info.id, certificate));
  if (!own) throw new VerificationError('no-certificate', "The signature does not carry the signer's certificate.");
  const others = data.certificates.filter((certificate) => certificate !== own);
  const claimant = readClaimant(own, others);

  const {content, bindsCertificate = false} = signed;
  const {attributes} = info;
  if (!signatureHolds(info, attributes?.signedBytes ?? content, claimant.key)) {
    throw new VerificationError('bad-signature', 'The signature does not match the data and the certificate.');
  }
  if (attributes) {
    checkContent(attributes.list, DATA, createHash(hashNamed(info.digestAlgorithm)).update(content).digest());
  } else {
    checkIsNotAttributes(content);
  }
  checkCertificate(attributes?.list ?? [], own, bindsCertificate);
  return {claimant, ...claimsOf(attributes?.list ?? [])};
}
