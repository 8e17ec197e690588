import {LIMITS} from '../../../core/limits.ts';
import {badOption} from '../../../sdk/verify/expectations.ts';
import type {PdfOptions} from '../../../sdk/verify/pdf/types.ts';
import {readBounded} from '../../read-file.ts';
import {FORMAT_OPTIONS, type Expectations, type Format} from './formats.ts';

export interface VerifyOptions extends Pick<PdfOptions, 'allowChanges'> {
  trust: string[];
  intermediates?: string[];
  revocation?: 'online' | 'none';
  crl?: string[];
  policy?: string[];
  time?: string;
  payload?: string;
  out?: string;
  origin?: string;
  nonce?: string;
  maxAge?: string;
  password?: boolean;
  json?: boolean;
}

/** The largest document, attached to its signature in PEM. */
export const MAX_FILE = LIMITS.documentBytes * 1.5;

function readAll(paths: string[] | undefined, kind: string): Promise<Buffer[]> {
  return Promise.all((paths ?? []).map((path) => readBounded(path, MAX_FILE, kind)));
}

export async function expectationsOf(options: VerifyOptions, format: Format): Promise<Expectations> {
  const stray = FORMAT_OPTIONS.find((name) => name in options && !format.takes.includes(name));
  if (stray) {
    const flag = stray.replace(/[A-Z]/g, '-$&').toLowerCase();
    throw badOption(`--${flag} does not apply to a ${format.name.toUpperCase()} file.`);
  }
  const {revocation = 'none', crl, time, payload, origin, nonce, maxAge, allowChanges} = options;
  return {
    trustAnchors: await readAll(options.trust, 'a file of certificates'),
    intermediates: await readAll(options.intermediates, 'a file of certificates'),
    revocation: crl ? {crls: await readAll(crl, 'a CRL')} : revocation,
    policies: options.policy,
    origin,
    allowChanges,
    ...(time !== undefined && {time: new Date(time)}),
    ...(payload !== undefined && {payload: await readBounded(payload, MAX_FILE, 'signed data')}),
    ...(nonce !== undefined && {nonce}),
    ...(maxAge !== undefined && {maxAge: Number(maxAge)}),
  };
}
