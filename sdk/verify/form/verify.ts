import {verifyJws, type JwsOptions, type VerifiedJws} from '../jws/verify.ts';
import {compareFields, compareFiles, type SignedFile} from './compare.ts';
import {readPosted, type PostedForm, type Upload} from './posted.ts';
import {readSigned} from './signed.ts';

export interface FormOptions extends Omit<JwsOptions, 'payload'> {
  /** Uploads that the body parser keeps apart from the fields. Give all of them. */
  files?: readonly Upload[];
}

export interface VerifiedForm extends VerifiedJws {
  /** The text that the person signed. Act on these, never on the request's own. */
  fields: URLSearchParams;
  /** The uploads, each with the name, size and digest that were signed. */
  files: SignedFile[];
  /** What else was posted, such as passwords. The signature says nothing of it. */
  unsigned: URLSearchParams;
  /** To be kept as the evidence. */
  jws: string;
}

/** Verifies a form's JWS as `verifyJws` does, and holds the posted fields and files against it. */
export async function verifyForm(body: PostedForm, options: FormOptions): Promise<VerifiedForm> {
  const {files: given, ...expected} = {...options};
  const {jws, fields, uploads} = readPosted(body, given);
  const verified = await verifyJws(jws, expected);
  const signed = readSigned(verified);
  const unsigned = new URLSearchParams(fields && compareFields(signed.fields, fields));
  const files = await compareFiles(signed.files, uploads);
  return {...verified, fields: new URLSearchParams(signed.fields), files, unsigned, jws};
}
