// For tests that run `cardsign demo`.
import {X509Certificate} from 'node:crypto';
import {mkdirSync, mkdtempSync, readdirSync, rmSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {compactVerify, decodeProtectedHeader} from 'jose';
import {expect, onTestFinished} from 'vitest';
import {findExecutable} from './browser/kinds.ts';

export function scratchFolder(parent) {
  mkdirSync(parent, {recursive: true});
  const folder = mkdtempSync(join(parent, 'cardsign-'));
  onTestFinished(() => rmSync(folder, {recursive: true, force: true}));
  return folder;
}

/** A person with no display, whose home and temporary folder start empty. */
export function newcomer(kind) {
  const [HOME, TMPDIR] = [scratchFolder(tmpdir()), scratchFolder(tmpdir())];
  return {
    env: {HOME, TMPDIR, DISPLAY: '', WAYLAND_DISPLAY: '', CARDSIGN_BROWSER: findExecutable(kind)},
    leftovers: () => [...readdirSync(HOME), ...readdirSync(TMPDIR).filter((name) => name.startsWith('cardsign'))],
  };
}

export async function expectSignature(output) {
  const jws = /^JWS:\n(.+)$/m.exec(output)[1];
  const certificate = new X509Certificate(Buffer.from(decodeProtectedHeader(jws).x5c[0], 'base64'));
  const {payload, protectedHeader} = await compactVerify(jws, certificate.publicKey);
  expect(certificate.subject).toContain('TEST');
  expect(Buffer.from(payload).toString()).toContain('purchase order');
  expect(output).toContain(`Opening ${protectedHeader.origin} `);
  expect(output).toContain('Verified by the server');
}
