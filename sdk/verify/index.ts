/** `cardsign/verify`: what a site's server calls. */
export {verifyCms, type CmsOptions, type CmsSignature, type VerifiedCms} from './cms/verify.ts';
export {VerificationError, type Verdict, type VerificationCode} from './errors.ts';
export type {SignedFile} from './form/compare.ts';
export type {PostedForm, Upload} from './form/posted.ts';
export {verifyForm, type FormOptions, type VerifiedForm} from './form/verify.ts';
export {verifyJws, type JwsOptions, type VerifiedJws} from './jws/verify.ts';
export {verifyLogin, type LoginOptions} from './login.ts';
export {createNonce} from './nonce.ts';
export type {PathEntry} from './path/describe.ts';
export {validateCertificate} from './path/validate.ts';
export {PdfVerificationError} from './pdf/error.ts';
export type {PdfChange, PdfFinding, PdfOptions, PdfSignature, VerifiedPdf} from './pdf/types.ts';
export {verifyPdf} from './pdf/verify.ts';
export type {Signer, Verified} from './signer.ts';
export type {Trust} from './trust.ts';
