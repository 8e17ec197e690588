import {sign as signBytes} from 'node:crypto';
import {expect} from 'vitest';
import {toSignatureAlgorithm} from '../../../../core/algorithms/signature.ts';
import {concatBytes, type Bytes} from '../../../../core/encoding/bytes.ts';
import type {DocumentChoices} from '../../../../core/messages/window.ts';
import {planPades, preparePades, type PadesRequest} from '../../../../core/pdf/pades.ts';
import {pdfsig, qpdfComplaints} from '../../../support/pdf.ts';
import {issue, type Credential} from '../../../support/pki.ts';

export const VISIBLE = {appearance: {page: 1, rect: [20, 30, 120, 40]}} satisfies Partial<PadesRequest>;
const signingTime = Date.UTC(2030, 0, 2, 3, 4, 5);
const holder = await issue({key: 'p256'});

/** Stands in for a canvas. Only the top left quarter is inked, which shows how the stamp is turned. */
function paintStamp() {
  const data = new Uint8ClampedArray(100 * 100 * 4);
  for (let y = 0; y < 50; y++) data.fill(255, y * 400, y * 400 + 200);
  return {width: 100, height: 100, data};
}

export function plan(pdf: Bytes, request: Partial<PadesRequest> = {}, password?: string) {
  return planPades(pdf, {signingTime, ...request}, password);
}

export async function sign(
  pdf: Bytes,
  request: Partial<PadesRequest> = {},
  choices: DocumentChoices = {},
  [jwa, {certificate, chain, privateKey}]: [string, Credential] = ['ES256', holder],
): Promise<Bytes> {
  const signer = {algorithm: toSignatureAlgorithm(jwa), chain: [certificate, ...chain], name: 'Zoë 山田', paintStamp};
  const {signingInput, finish} = await preparePades(pdf, {signingTime, ...request}, signer, choices);
  const signature = signBytes(`sha${jwa.slice(2)}`, signingInput, {key: privateKey, dsaEncoding: 'ieee-p1363'});
  return concatBytes(pdf, finish(new Uint8Array(signature)));
}

/** Every signature holds, one covers the whole file, and qpdf finds no fault that the original did not have. */
export function expectSigned(signed: Bytes, original: Bytes, count = 1, password?: string): void {
  const signatures = pdfsig(signed, password);
  expect(signatures.map(({valid}) => valid)).toEqual(Array(count).fill(true));
  expect(signatures.filter(({coversAll}) => coversAll)).toHaveLength(1);
  const complaints = qpdfComplaints(signed, password);
  if (complaints.length > 0) expect(qpdfComplaints(original, password)).toEqual(expect.arrayContaining(complaints));
}
