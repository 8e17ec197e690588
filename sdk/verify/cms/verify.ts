import {LIMITS} from '../../../core/limits.ts';
import {VerificationError} from '../errors.ts';
import {checkLength, toBuffer} from '../expectations.ts';
import {trustClaimant, type Verified} from '../signer.ts';
import {loadTrust, type Trust} from '../trust.ts';
import {unwrap} from './armour.ts';
import type {Claims} from './attributes.ts';
import {readSignedData} from './read.ts';
import {checkSignerInfo} from './signer-info.ts';

export interface CmsOptions extends Trust {
  /** The data of a detached signature. An attached one must carry the same. */
  payload?: Uint8Array | string;
}

export interface CmsSignature extends Verified, Claims {}

/** The first signature's members stand at the top too, since most files have no other. */
export interface VerifiedCms extends CmsSignature {
  payload: Uint8Array;
  signatures: CmsSignature[];
}

/** The largest document, attached and in PEM. */
const MAX_LENGTH = LIMITS.documentBytes * 1.5;

/** Checks a CMS (PKCS#7, CAdES) signature in DER, BER, PEM, base64 or S/MIME. Every signer's must hold. */
export async function verifyCms(signature: Uint8Array | string, options: CmsOptions): Promise<VerifiedCms> {
  const trust = loadTrust(options);
  const given = options.payload === undefined ? undefined : toBuffer('payload', options.payload);
  const bytes = toBuffer('The signature', signature);
  checkLength('The signature', bytes.length, MAX_LENGTH);

  const {ber, content: beside} = unwrap(bytes);
  const data = readSignedData(ber);
  if (data.signerInfos.length === 0) throw new VerificationError('not-signed', 'The file holds no signature.');
  const content = data.content ?? beside ?? given;
  if (!content) throw new VerificationError('payload-missing', 'The signed data must be given too.');
  if (given?.equals(content) === false) throw new VerificationError('wrong-payload', 'Other data was signed.');

  const checked = data.signerInfos.map((info) => checkSignerInfo(data, info, {content}, trust));
  const signatures = await Promise.all(
    checked.map(async ({claimant, ...claims}) => ({...(await trustClaimant(claimant, 'signing', trust)), ...claims})),
  );
  return {...(signatures[0] as CmsSignature), payload: content, signatures};
}
