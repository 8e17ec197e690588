/** The Netscape and Mozilla calls. A request throws as any other does: the page script makes the `error:…` strings. */
import * as v from 'valibot';
import {LIMITS} from '../../limits.ts';
import type {PageMethod} from '../channel.ts';
import {KeyRefSchema, text} from './signing.ts';

const Argument = text(LIMITS.legacyArgumentLength);
const Encoded = text(LIMITS.legacyTextLength);

export const SignTextParams = v.strictObject({
  text: text(LIMITS.legacyTextLength),
  mode: v.picklist(['ask', 'auto']),
  caNames: v.pipe(v.array(Argument), v.maxLength(LIMITS.issuers)),
  /** `document.characterSet` */
  charset: text(LIMITS.nameLength),
});
export type SignText = PageMethod<'signText', v.InferOutput<typeof SignTextParams>, string>;

export const GenerateCrmfRequestParams = v.strictObject({
  subject: Argument,
  regToken: v.nullable(Argument),
  authenticator: v.nullable(Argument),
  escrowCert: v.nullable(Encoded),
  keys: v.pipe(
    v.array(v.strictObject({keySize: v.number(), keyParams: v.nullable(Argument), keyGenAlg: Argument})),
    v.minLength(1, 'at least one keySize, keyParams and keyGenAlg are required'),
    v.maxLength(LIMITS.legacyKeys),
  ),
});
export type GenerateCrmfRequest = PageMethod<
  'generateCRMFRequest',
  v.InferOutput<typeof GenerateCrmfRequestParams>,
  {request: string} | null
>;

export const ImportUserCertificatesParams = v.strictObject({
  nickname: v.nullable(text(LIMITS.nameLength)),
  response: Encoded,
  forceBackup: v.boolean(),
});
export type ImportUserCertificates = PageMethod<
  'importUserCertificates',
  v.InferOutput<typeof ImportUserCertificatesParams>,
  ''
>;

export const PopChallengeResponseParams = v.strictObject({challenge: Encoded});
export type PopChallengeResponse = PageMethod<
  'popChallengeResponse',
  v.InferOutput<typeof PopChallengeResponseParams>,
  string
>;

export const RequestCertificateParams = v.strictObject({
  subject: Argument,
  algorithm: v.unknown(),
  keyUsage: v.pipe(
    v.union([v.string(), v.array(v.unknown())]),
    v.transform((usage) => [usage].flat()),
    v.array(text(LIMITS.nameLength)),
    v.maxLength(LIMITS.algorithms),
  ),
  challengePassword: v.optional(text(LIMITS.nameLength)),
  /** The key to renew. */
  key: v.optional(KeyRefSchema),
});
/** Resolves to a PKCS#10 request in PEM. */
export type RequestCertificate = PageMethod<
  'requestCertificate',
  v.InferOutput<typeof RequestCertificateParams>,
  string
>;
