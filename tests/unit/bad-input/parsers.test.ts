// The parsers that have no property test beside their other tests.
import {createHash} from 'node:crypto';
import fc from 'fast-check';
import * as v from 'valibot';
import {expect, test} from 'vitest';
import policy from '../../stored/policy.json';
import {Policy} from '../../../background/sites/policy-format.ts';
import {parseCaName} from '../../../core/certificates/ca-name.ts';
import {parseCertificate} from '../../../core/certificates/certificate.ts';
import {identityOf} from '../../../core/certificates/identity.ts';
import {checkDocument} from '../../../core/documents/check.ts';
import {toBase64} from '../../../core/encoding/base64.ts';
import {readChallenges} from '../../../core/enrolment/challenge.ts';
import {readEscrowCertificate} from '../../../core/enrolment/escrow.ts';
import {CardsignError} from '../../../core/errors.ts';
import {matchesOrigin} from '../../../core/origins.ts';
import {planPades} from '../../../core/pdf/pades.ts';
import {parseMediaType} from '../../../core/text/media-type.ts';
import {openPkcs12, parsePkcs12} from '../../../native-host/software-token/pkcs12/read.ts';
import {validateCertificate, VerificationError, verifyLogin, verifyPdf} from '../../../sdk/verify/index.ts';
import {parsePdfDate} from '../../../sdk/verify/pdf/date.ts';
import {readResponse} from '../../../sdk/verify/revocation/ocsp/response.ts';
import {makeChallenge} from '../../support/ca.ts';
import type {Party} from '../../support/certificate-maker.ts';
import {makePdf, qpdf, signatureField} from '../../support/pdf.ts';
import {intermediate, issue, toPem, toPkcs12} from '../../support/pki.ts';
import {makePng} from '../../support/png.ts';
import {opensslRequest, opensslResponse} from '../../support/revocation/responder.ts';
import {sign} from '../core/pdf/sign.ts';
import {holder, origin, signAs, trust} from '../verify/formats/signing.ts';
import {altered, damagedBytes, damagedText, runs} from './arbitraries.ts';

const options = {...trust, intermediates: [intermediate.certificate], origin, nonce: 'n'.repeat(44)};
const escrow = await issue({keyUsage: ['keyEncipherment']});
const form = makePdf({fields: [signatureField('first')]});
const JPEG = Buffer.from('ffd8ffe000040000ffc0000b080001000101011100ffda0008010100003f0000ffd9', 'hex');
const challenge = Buffer.from(makeChallenge(parseCertificate(escrow.certificate).spki).challenge, 'base64');
const loginInput = Buffer.concat([origin, options.nonce].map((text) => createHash('sha256').update(text).digest()));
const login = {
  unverifiedCertificate: toBase64(holder.certificate),
  algorithm: 'ES256',
  signature: toBase64(signAs('ES256', loginInput, holder)),
  format: 'web-eid:1.0',
};
const documentOf = (type: string) => (bytes: Uint8Array) => checkDocument(bytes, type);

function row<Input>(inputs: fc.Arbitrary<Input>, parse: (input: Input) => unknown, count = 100) {
  const property = fc.asyncProperty(inputs, async (input) => {
    try {
      await parse(input);
    } catch (error) {
      if (!(error instanceof CardsignError || error instanceof VerificationError)) throw error;
    }
  });
  return () => fc.assert(property, runs(count));
}

test.for(
  Object.entries({
    'a media type': row(damagedText('text/csv; charset="utf-8"; header=present'), parseMediaType),
    'a CA name as text': row(damagedText('CN="A, B"+OID.2.5.4.5=#130131; O=Z\\C3\\AB/C=US'), parseCaName),
    'a CA name in DER': row(damagedBytes(Buffer.from('300f310d300b06035504030c0441424344', 'hex')), parseCaName),
    'an origin pattern': row(damagedText('https://*.example.com:8443'), (pattern) => matchesOrigin(pattern, origin)),
    'a policy': row(altered(policy), (given) => v.safeParse(Policy, given)),
    'a PNG': row(damagedBytes(makePng([0, 0, 0, 255], {frame: [9, 9, 9, 255], side: 2})), documentOf('image/png')),
    'a JPEG': row(damagedBytes(JPEG), documentOf('image/jpeg')),
    XML: row(damagedBytes(Buffer.from('<?xml version="1.0" encoding="UTF-16"?><a/>')), documentOf('text/xml')),
    HTML: row(damagedBytes(Buffer.from('<meta charset="shift_jis"><p>a')), documentOf('text/html')),
    "a card's certificate": row(damagedBytes(holder.certificate), (der) => identityOf(parseCertificate(der)), 40),
    "a stranger's certificate": row(damagedBytes(holder.certificate), (der) => validateCertificate(der, options), 40),
    PEM: row(damagedText(toPem(holder.certificate)), (pem) => validateCertificate(pem, options), 20),
    'an escrow certificate': row(damagedBytes(escrow.certificate).map(toBase64), readEscrowCertificate, 20),
    'a challenge': row(damagedBytes(challenge).map(toBase64), readChallenges, 40),
    'PKCS#12': row(
      damagedBytes(toPkcs12(holder, 'p', ['-nomac', '-keypbe', 'NONE', '-certpbe', 'NONE'])),
      (bytes) => openPkcs12(parsePkcs12(Buffer.from(bytes)), 'p'),
      40,
    ),
    'a login token': row(altered(login), (token) => verifyLogin(token as object, options), 40),
    "a PDF's date": row(damagedText("D:20300102030405+01'00'"), (text) =>
      expect(parsePdfDate(text)?.getTime()).not.toBeNaN(),
    ),
    'a packed PDF': row(
      damagedBytes(qpdf(form, '--object-streams=generate')),
      (pdf) => planPades(pdf, {signingTime: 0}),
      40,
    ),
    'a signed PDF': row(
      damagedBytes(await sign(form, {}, {}, ['ES256', holder])),
      (pdf) => verifyPdf(pdf, options),
      15,
    ),
  }),
)('%s is read, or refused with a clear error', ([, check]) => check());

test('an OCSP response is read, or refused in words of our own', () => {
  const [leaf, ca] = [Buffer.from(holder.certificate), Buffer.from(intermediate.certificate)];
  const sound = opensslResponse(opensslRequest(leaf, ca), {
    ca,
    signer: [{key: intermediate.privateKey} as Party, ca],
    good: [leaf],
  });
  const property = fc.property(damagedBytes(sound), (der) => {
    try {
      readResponse(Buffer.from(der));
    } catch (error) {
      if (error instanceof TypeError || error instanceof RangeError) throw error;
    }
  });
  fc.assert(property, runs(60));
});
