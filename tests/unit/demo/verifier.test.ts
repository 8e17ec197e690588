import {X509Certificate} from 'node:crypto';
import {CompactSign} from 'jose';
import {describe, expect, it} from 'vitest';
import {Verifier} from '../../../demo/server/verifier.ts';
import {intermediate, issue, root} from '../../support/pki.ts';

const ORIGIN = 'http://localhost:8000';
const [holder, other] = await Promise.all([issue({key: 'p256'}), issue({key: 'p256'})]);
const verifier = new Verifier(ORIGIN, new X509Certificate(intermediate.certificate));

async function submission({header = {}, key = holder.privateKey, data = 'I agree'} = {}) {
  const x5c = [Buffer.from(holder.certificate).toString('base64')];
  const jws = await new CompactSign(Buffer.from('I agree'))
    .setProtectedHeader({alg: 'ES256', x5c, origin: ORIGIN, nonce: verifier.createNonce(), ...header})
    .sign(key);
  return JSON.stringify({jws, data});
}

describe("the demo's server", () => {
  it('accepts a signature once', async () => {
    const body = await submission();
    expect(await verifier.judge(body)).toEqual({valid: true, detail: expect.stringContaining('test CA issued')});
    expect(await verifier.judge(body)).toEqual({valid: false, detail: expect.stringContaining('already used')});
  });

  it('says when it has not checked the issuer', async () => {
    const stranger = new Verifier(ORIGIN, new X509Certificate(root.certificate));
    const {detail} = await stranger.judge(await submission({header: {nonce: stranger.createNonce()}}));
    expect(detail).toContain('does not check who issued');
  });

  it.each([
    ['signature verification failed', {key: other.privateKey}],
    ['other data', {data: 'I disagree'}],
    ['another site', {header: {origin: 'https://example.test'}}],
    ['no certificate', {header: {x5c: undefined}}],
  ])('refuses with "%s"', async (detail, change) => {
    expect(await verifier.judge(await submission(change))).toEqual({
      valid: false,
      detail: expect.stringContaining(detail),
    });
  });
});
