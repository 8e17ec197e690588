/** A CRL of a million entries beside `openssl crl -noout`. Not part of `npm test`: docs/trust.md says how to run it. */
import assert from 'node:assert/strict';
import {execFileSync} from 'node:child_process';
import {randomBytes} from 'node:crypto';
import {mkdtempSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {KeyUsageFlags} from '@peculiar/asn1-x509';
import {validateCertificate} from '../../sdk/verify/path/validate.ts';
import {ca, certify, party} from '../support/certificate-maker.ts';
import {crlToPem, entry, entryMaker, makeCrl} from '../support/revocation/crl-maker.ts';

const ENTRIES = 1_000_000;
const SERIAL_BYTES = 16;

async function milliseconds(run: () => unknown): Promise<number> {
  const start = performance.now();
  await run();
  return Math.round(10 * (performance.now() - start)) / 10;
}

function listOf(last: Buffer): Buffer[] {
  const make = entryMaker();
  const serials = randomBytes(ENTRIES * SERIAL_BYTES);
  const serialAt = (index: number): Buffer =>
    serials
      .subarray(index * SERIAL_BYTES)
      .subarray(0, SERIAL_BYTES)
      .fill(1, 0, 1);
  return [...Array.from({length: ENTRIES - 1}, (_, index) => make(serialAt(index))), last];
}

/** `first` reads the file, checks its signature, indexes it and validates a certificate. Times are in ms. */
export async function measureLargeCrl() {
  const root = party('Root');
  const anchor = certify(root, root, {extensions: ca(undefined, KeyUsageFlags.keyCertSign | KeyUsageFlags.cRLSign)});
  const [good, revoked] = [certify(party('Ann'), root), certify(party('Bob'), root)];
  const der = makeCrl(root, {entries: listOf(entry(revoked))});
  const validate = (certificate: Buffer, crl: Buffer): Promise<unknown> =>
    validateCertificate(certificate, {trustAnchors: [anchor], revocation: {crls: [crl]}});
  const folder = mkdtempSync(join(tmpdir(), 'cardsign-crl-'));
  const rows = [];
  try {
    for (const [format, content] of Object.entries({DER: der, PEM: crlToPem(der)})) {
      const path = join(folder, format);
      writeFileSync(path, content);
      const openssl = await milliseconds(() =>
        execFileSync('openssl', ['crl', '-noout', '-inform', format, '-in', path]),
      );
      const first = await milliseconds(() => validate(good, readFileSync(path)));
      const copy = readFileSync(path);
      const asCopy = await milliseconds(() => validate(good, copy));
      const again = await milliseconds(() => validate(good, copy));
      await assert.rejects(validate(revoked, copy), {code: 'revoked'});
      rows.push({
        format,
        bytes: copy.length,
        openssl,
        first,
        ratio: Number((first / openssl).toFixed(2)),
        asCopy,
        again,
      });
    }
  } finally {
    rmSync(folder, {recursive: true});
  }
  return rows;
}

if (process.argv[1] === import.meta.filename) console.table(await measureLargeCrl());
