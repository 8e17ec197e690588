/** What the site does with a login, a signed form, a JWS and the calls of an old page. */
import * as v from 'valibot';
import {VerificationError, verifyCms, verifyForm, verifyJws, verifyLogin, type Trust} from '../../sdk/verify/index.ts';
import type {Authority} from '../authority.ts';
import {answerRequest} from './enrolment.ts';
import type {Session} from './sessions.ts';

export interface Call {
  /** The request's body, to be read as text, JSON or a form. */
  body: Response;
  session: Session;
  expected: Trust & {origin: string};
  authority?: Authority;
}

interface Verdict {
  valid: boolean;
  detail: string;
  code?: string;
  /** For `importUserCertificates`. */
  response?: string;
}

const Submission = v.object({jws: v.string(), data: v.string()});
const SignedText = v.object({text: v.string(), signature: v.string()});
const Enrolment = v.object({request: v.string()});
const TRUST_ADVICE = ' To use your own card, start the demo with --trust and the file of its CA certificates.';
const SPENT = refuse('nonce-spent', 'The nonce was used before, has expired or is not from this session.');

function accept(detail: string): Verdict {
  return {valid: true, detail};
}

function refuse(code: string, detail: string): Verdict {
  return {valid: false, detail, code};
}

async function logIn({body, session, expected}: Call): Promise<Verdict> {
  const nonce = session.takeLoginNonce();
  if (!nonce) return SPENT;
  const {signer} = await verifyLogin(await body.text(), {...expected, nonce});
  session.restart(signer);
  return accept('The token was made for this site and session, under a certificate that the server trusts.');
}

async function placeOrder({body, session, expected}: Call): Promise<Verdict> {
  if (!session.person) return refuse('signed-out', 'Sign in first.');
  const {fields, files, signer, nonce} = await verifyForm(await body.formData(), expected);
  // A card signs with another certificate than it logs in with, so fingerprints would differ.
  if (signer.subject !== session.person.subject) {
    return refuse('other-signer', `${signer.name} signed the order, but ${session.person.name} is signed in.`);
  }
  if (!session.spendNonce(nonce)) return SPENT;
  const order = {item: fields.get('item') ?? '', quantity: fields.get('quantity') ?? '', attachment: files[0]?.name};
  session.orders.push(order);
  return accept(`${signer.name} signed for ${order.quantity} × ${order.item}.`);
}

async function checkSignature({body, session, expected}: Call): Promise<Verdict> {
  const {jws, data} = v.parse(Submission, await body.json());
  const {signer, payload, nonce} = await verifyJws(jws, expected);
  if (!Buffer.from(data).equals(payload)) return refuse('other-data', 'The signature covers other data.');
  if (!session.spendNonce(nonce)) return SPENT;
  return accept(
    `cardsign/verify checked the signature of ${signer.subject}. The data, origin and nonce match. ` +
      `${signer.issuer} issued the certificate.`,
  );
}

/** A result of `signText` names no origin or nonce, so a real site puts both into the text. */
async function checkSignedText({body, expected}: Call): Promise<Verdict> {
  const {text, signature} = v.parse(SignedText, await body.json());
  const {trustAnchors, revocation} = expected;
  // The page is in UTF-8. One in another charset signs the text's bytes in that.
  const {signer} = await verifyCms(signature, {trustAnchors, revocation, payload: Buffer.from(text)});
  return accept(`${signer.name} signed this very text. ${signer.issuer} issued the certificate.`);
}

async function enrol({body, authority}: Call): Promise<Verdict> {
  if (!authority) return refuse('no-authority', 'This server issues no certificates.');
  const response = answerRequest(authority, v.parse(Enrolment, await body.json()).request);
  if (!response) return refuse('not-proved', 'This is not a request that its own RSA key has signed.');
  return {...accept('The test CA checked the proof of possession and issued a certificate.'), response};
}

function judging(action: (call: Call) => Promise<Verdict>): (call: Call) => Promise<Verdict> {
  return (call) =>
    action(call).catch((error: unknown) => {
      if (!(error instanceof VerificationError)) throw error;
      return refuse(error.code, error.message + (error.code === 'certificate-untrusted' ? TRUST_ADVICE : ''));
    });
}

/** Each is `POST /api/NAME`, and answers in JSON. */
export const ACTIONS: Record<string, (call: Call) => unknown> = {
  session: ({session: {person, orders}}) => ({person, orders}),
  'login-nonce': ({session}) => ({nonce: session.beginLogin()}),
  login: judging(logIn),
  logout: ({session}) => session.restart(),
  nonce: ({session}) => ({nonce: session.issueNonce()}),
  order: judging(placeOrder),
  verify: judging(checkSignature),
  'signed-text': judging(checkSignedText),
  certificate: enrol,
};
