// One RSA signature in 256 begins with a zero. OpenSSL takes a PSS signature without it, and RFC 8017 does not.
import {createHash} from 'node:crypto';
import {expect, test} from 'vitest';
import {toSignatureAlgorithm} from '../../../../core/algorithms/signature.ts';
import {prepareCms} from '../../../../core/cms/prepare.ts';
import {verifySignature} from '../../../../core/keys/public-key.ts';
import {verifyCms, verifyJws} from '../../../../sdk/verify/index.ts';
import {issue} from '../../../support/pki.ts';
import {codeOf, DATA, makeJws, origin, signAs, trust} from './signing.ts';

const rsa = await issue({key: 'rsa2048'});
const algorithm = toSignatureAlgorithm('PS256');

/** The signature whole, without its first zero, and with one more. */
function spellings(message: Uint8Array) {
  let whole;
  do whole = signAs('PS256', message, rsa);
  while (whole[0] !== 0);
  return [whole, whole.slice(1), Uint8Array.of(0, ...whole)];
}

test("a card's signature must be as long as the modulus", async () => {
  const spki = new Uint8Array(rsa.publicKey.export({type: 'spki', format: 'der'}));
  const answers = spellings(DATA).map((signature) => verifySignature(spki, algorithm, DATA, signature));
  expect(await Promise.all(answers)).toEqual([true, false, false]);
});

test('a JWS has no second spelling', async () => {
  const input = (await makeJws({}, rsa, 'PS256')).replace(/\.[^.]+$/, '');
  const codes = spellings(Buffer.from(input)).map((signature) =>
    codeOf(verifyJws(`${input}.${Buffer.from(signature).toString('base64url')}`, {...trust, origin})),
  );
  expect(await Promise.all(codes)).toEqual(['valid', 'bad-signature', 'bad-signature']);
});

test('a CMS signature must be as long as the modulus', async () => {
  const digest = new Uint8Array(createHash('sha256').update(DATA).digest());
  const cms = await prepareCms({algorithm, chain: [rsa.certificate, ...rsa.chain], digest});
  const codes = spellings(cms.signingInput).map((signature) =>
    codeOf(verifyCms(cms.finish(signature), {...trust, payload: DATA})),
  );
  expect(await Promise.all(codes)).toEqual(['valid', 'bad-signature', 'bad-signature']);
});
