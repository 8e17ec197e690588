import {createHash, randomBytes} from 'node:crypto';
import fc from 'fast-check';
import {expect, test} from 'vitest';
import {toSignatureAlgorithm} from '../../../../core/algorithms/signature.ts';
import {prepareCms} from '../../../../core/cms/prepare.ts';
import {verifyCms} from '../../../../sdk/verify/index.ts';
import {issue} from '../../../support/pki.ts';
import {codeOf, DATA, holder, opensslSign, signAs, signerFlags, trust} from './signing.ts';

const rsa = await issue({key: 'rsa2048'});
const detached = {...trust, payload: DATA};

test.each([
  ['ES256', holder],
  ['RS384', rsa],
  ['PS512', rsa],
])("takes Cardsign's own %s signature, attached and detached", async (jwa, signer) => {
  const digest = new Uint8Array(
    createHash(`sha${jwa.slice(2)}`)
      .update(DATA)
      .digest(),
  );
  const chain = [signer.certificate, ...signer.chain];
  const claims = {digest, signingTime: Date.UTC(2026, 1, 3), mediaType: 'text/plain'};
  const cms = await prepareCms({algorithm: toSignatureAlgorithm(jwa), chain, ...claims});
  const signature = signAs(jwa, cms.signingInput, signer);
  const {before, after} = cms.finishAround(signature, DATA.length);
  const result = await verifyCms(Buffer.concat([before, DATA, after]), trust);
  expect(result).toMatchObject({payload: Buffer.from(DATA), mediaType: 'text/plain', signedAt: new Date('2026-02-03')});
  expect(await codeOf(verifyCms(cms.finish(signature), detached))).toBe('valid');
  expect(await codeOf(verifyCms(cms.finish(signature), trust))).toBe('payload-missing');
  expect(await codeOf(verifyCms(cms.finish(signature), {...trust, payload: 'Pay 99'}))).toBe('bad-signature');
});

test.each([
  ['', 'valid'],
  ['-nodetach', 'valid'],
  ['-cades -md sha512', 'valid'],
  ['-keyid', 'valid'],
  ['-noattr', 'valid'],
  ['-outform PEM', 'valid'],
  ['-outform SMIME', 'valid'],
  ['-outform SMIME -crlfeol', 'valid'],
  ['-outform SMIME -nodetach', 'valid'],
  ['-keyopt rsa_padding_mode:pss', 'valid'],
  ['-md sha1', 'weak-algorithm'],
  ['-md sha224', 'unsupported-algorithm'],
  ['-nocerts', 'no-certificate'],
  ['-econtent_type 1.2.3.4', 'malformed'],
])('openssl cms -sign %s is %s', async (flags, code) => {
  expect(await codeOf(verifyCms(opensslSign(flags.split(' ').filter(Boolean), rsa), detached))).toBe(code);
});

test('takes base64, a certificate given apart, and large content in pieces', async () => {
  const base64 = opensslSign().toString('base64').replace(/.{64}/g, '$&\r\n');
  expect(await codeOf(verifyCms(base64, detached))).toBe('valid');
  const apart = {...detached, intermediates: [holder.certificate]};
  expect(await codeOf(verifyCms(opensslSign(['-nocerts']), apart))).toBe('valid');
  const large = randomBytes(17 * 2 ** 20);
  for (const flags of [['-nodetach'], ['-nodetach', '-stream']]) {
    expect(large.equals((await verifyCms(opensslSign(flags, holder, large), trust)).payload)).toBe(true);
  }
  expect(await codeOf(verifyCms(opensslSign(['-nodetach']), {...trust, payload: 'Pay 99'}))).toBe('wrong-payload');
});

test('every signer must hold', async () => {
  const {signatures} = await verifyCms(opensslSign(signerFlags(rsa)), detached);
  expect(signatures.map(({signer}) => signer.name).sort()).toEqual(['Test Cardholder', 'Zoë Doe']);
  const unfit = await issue({key: 'p256', keyUsage: ['keyAgreement']});
  expect(await codeOf(verifyCms(opensslSign(signerFlags(unfit)), detached))).toBe('key-usage');
});

test('another certificate for the same key cannot be put in', async () => {
  const twin = await issue({key: holder.privateKey, commonName: 'Another'});
  const swapped = {...detached, intermediates: [twin.certificate]};
  expect(await codeOf(verifyCms(opensslSign(['-cades', '-keyid', '-nocerts']), swapped))).toBe('wrong-certificate');
});

test('signed attributes do not pass as content', async () => {
  const algorithm = toSignatureAlgorithm('ES256');
  const {signingInput} = await prepareCms({algorithm, chain: [holder.certificate], digest: new Uint8Array(32)});
  expect(await codeOf(verifyCms(opensslSign(['-noattr', '-nodetach'], holder, signingInput), trust))).toBe('malformed');
});

test('a damaged signature is refused with a code, or still says the same', async () => {
  const cms = opensslSign(['-nodetach', '-cades']);
  const unchanged = fc.asyncProperty(fc.nat(cms.length - 1), fc.integer({min: 1, max: 255}), async (at, mask) => {
    const verifying = verifyCms(
      cms.map((byte, index) => (index === at ? byte ^ mask : byte)),
      trust,
    );
    if ((await codeOf(verifying)) !== 'valid') return;
    expect(await verifying).toMatchObject({payload: Buffer.from(DATA), signer: {name: 'Zoë Doe'}});
  });
  await fc.assert(unchanged, {seed: 6, numRuns: 60});
  for (const broken of [cms.subarray(0, -1), Buffer.concat([cms, DATA]), '', 'Hello!']) {
    expect(await codeOf(verifyCms(broken, trust))).toBe('malformed');
  }
});
