import {CompactSign} from 'jose';
import {describe, expect, it, onTestFinished, vi} from 'vitest';
import {ACTIONS} from '../../../demo/server/application.ts';
import {Session, Sessions} from '../../../demo/server/sessions.ts';
import {intermediate, issue, root} from '../../support/pki.ts';

const ORIGIN = 'http://localhost:8000';
const [holder, other] = await Promise.all([issue({key: 'p256'}), issue({key: 'p256'})]);
const session = new Session();

async function submission({header = {}, key = holder.privateKey, data = 'I agree'} = {}) {
  const x5c = [Buffer.from(holder.certificate).toString('base64')];
  const iat = Math.floor(Date.now() / 1000);
  const jws = await new CompactSign(Buffer.from('I agree'))
    .setProtectedHeader({alg: 'ES256', x5c, iat, origin: ORIGIN, nonce: session.issueNonce(), ...header})
    .sign(key);
  return JSON.stringify({jws, data});
}

function judge(body: string, anchor = intermediate) {
  const expected = {trustAnchors: [anchor.certificate], revocation: 'none', origin: ORIGIN} as const;
  return ACTIONS.verify({body: new Response(body), session, expected});
}

describe("the demo's server", () => {
  it('accepts a signature once', async () => {
    const body = await submission();
    expect(await judge(body)).toEqual({valid: true, detail: expect.stringContaining('Test Cardholder')});
    expect(await judge(body)).toMatchObject({valid: false, code: 'nonce-spent'});
  });

  it('tells the holder of another card how to have it trusted', async () => {
    expect(await judge(await submission(), root)).toMatchObject({
      valid: false,
      detail: expect.stringContaining('--trust'),
    });
  });

  it.each([
    ['bad-signature', {key: other.privateKey}],
    ['other-data', {data: 'I disagree'}],
    ['nonce-spent', {header: {nonce: undefined}}],
    ['nonce-spent', {header: {nonce: new Session().issueNonce()}}],
  ])('refuses with %s', async (code, change) => {
    expect(await judge(await submission(change))).toMatchObject({valid: false, code});
  });

  it('forgets the old session id at a login', () => {
    const sessions = new Sessions();
    const visitor = sessions.open();
    const before = visitor.cookie;
    visitor.restart();
    expect(sessions.open(`theme=dark; ${visitor.cookie}`)).toBe(visitor);
    expect(sessions.open(before)).not.toBe(visitor);
  });

  it('gives a login nonce once, and not after ten minutes', () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const nonce = session.beginLogin();
    expect([session.takeLoginNonce(), session.takeLoginNonce()]).toEqual([nonce, undefined]);
    session.beginLogin();
    vi.advanceTimersByTime(600_000);
    expect(session.takeLoginNonce()).toBeUndefined();
  });
});
