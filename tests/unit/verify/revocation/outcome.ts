import * as x509 from '@peculiar/asn1-x509';
import {onTestFinished, vi} from 'vitest';
import {validateCertificate} from '../../../../sdk/verify/path/validate.ts';
import type {Trust} from '../../../../sdk/verify/trust.ts';
import {ca, certify, party, type Party} from '../../../support/certificate-maker.ts';

export const [root, ann] = [party('Root'), party('Ann')];
export const anchor = certifyAuthority(root, root);

export function certifyAuthority(subject: Party, issuer: Party, ...extensions: x509.Extension[]): Buffer {
  const usage = x509.KeyUsageFlags.keyCertSign | x509.KeyUsageFlags.cRLSign;
  return certify(subject, issuer, {extensions: [...ca(undefined, usage), ...extensions]});
}

export function leafWith(...extensions: x509.Extension[]): Buffer {
  return certify(ann, root, {extensions});
}

/** `valid`, or the error's code and message. */
export function outcome(leaf: Buffer, revocation: Trust['revocation'], options: Partial<Trust> = {}): Promise<string> {
  return validateCertificate(leaf, {trustAnchors: [anchor], revocation, ...options}).then(
    () => 'valid',
    (error) => `${error.code}: ${error.message}`,
  );
}

export function unknownBecause(cause: string): RegExp {
  return new RegExp(`^revocation-unknown: .*${cause}`);
}

/** Moves this process's clock, and not OpenSSL's, until the test ends. */
export function moveClock(ms: number): void {
  const now = Date.now() + ms;
  vi.useRealTimers().useFakeTimers({toFake: ['Date'], now});
  onTestFinished(() => void vi.useRealTimers());
}
