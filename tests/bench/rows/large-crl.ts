/** A CRL of a million entries beside `openssl crl -noout`. */
import assert from 'node:assert/strict';
import {randomBytes} from 'node:crypto';
import {readFileSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {KeyUsageFlags} from '@peculiar/asn1-x509';
import {validateCertificate} from '../../../sdk/verify/path/validate.ts';
import {ca, certify, party} from '../../support/certificate-maker.ts';
import {crlToPem, entry, entryMaker, makeCrl} from '../../support/revocation/crl-maker.ts';
import {timeProgram} from '../programs.ts';
import {interleave, milliseconds, type Figure, type Row} from '../row.ts';

const ENTRIES = 1_000_000;
const SERIAL_BYTES = 16;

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

const root = party('Root');
const anchor = certify(root, root, {extensions: ca(undefined, KeyUsageFlags.keyCertSign | KeyUsageFlags.cRLSign)});
const [good, revoked] = [certify(party('Ann'), root), certify(party('Bob'), root)];

function validate(certificate: Buffer, crl: Buffer): Promise<unknown> {
  return validateCertificate(certificate, {trustAnchors: [anchor], revocation: {crls: [crl]}});
}

/** Each round has a new CRL, since a known one is not indexed again. */
async function compare(format: 'DER' | 'PEM', path: string): Promise<Figure[]> {
  const {ours, theirs} = await interleave(
    {rounds: 3, warmUps: 0},
    {
      async ours() {
        const der = makeCrl(root, {entries: listOf(entry(revoked))});
        writeFileSync(path, format === 'DER' ? der : crlToPem(der));
        const first = await milliseconds(() => validate(good, readFileSync(path)));
        const copy = readFileSync(path);
        const asCopy = await milliseconds(() => validate(good, copy));
        const again = await milliseconds(() => validate(good, copy));
        await assert.rejects(validate(revoked, copy), {code: 'revoked'});
        return {first, asCopy, again};
      },
      theirs: () => timeProgram('openssl', ['crl', '-noout', '-inform', format, '-in', path]),
    },
  );
  const alone = {against: '', unit: 'ms' as const, theirs: []};
  return [
    {
      what: `first validation with a ${format} CRL`,
      against: '`openssl crl -noout`',
      unit: 'ms',
      ours: ours.map(({first}) => first),
      theirs,
    },
    {what: 'the next, with a copy of it', ours: ours.map(({asCopy}) => asCopy), ...alone},
    {what: 'the next, with the same buffer', ours: ours.map(({again}) => again), ...alone},
  ];
}

export const row: Row = {
  onlyByName: true,
  measure: async ({folder}) => [
    ...(await compare('DER', join(folder, 'crl'))),
    ...(await compare('PEM', join(folder, 'crl'))),
  ],
};
