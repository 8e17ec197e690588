import * as v from 'valibot';
import {LIMITS} from '../../limits.ts';
import type {PageMethod} from '../channel.ts';
import {CaNames} from './signing.ts';

/** 256 bits in base64. */
const SHORTEST_NONCE = 44;

export const AuthenticateParams = v.strictObject({
  nonce: v.pipe(
    v.string(),
    v.minLength(SHORTEST_NONCE, `it must have at least ${SHORTEST_NONCE} characters`),
    v.maxLength(LIMITS.loginNonceLength),
    v.check((nonce) => nonce.isWellFormed(), 'it has a lone surrogate, which UTF-8 cannot hold'),
  ),
  issuers: v.optional(CaNames, []),
});

/** Web eID's authentication token. Bytes are in padded base64. */
export interface LoginToken {
  unverifiedCertificate: string;
  algorithm: string;
  signature: string;
  format: 'web-eid:1.0';
  appVersion: string;
}

export type Authenticate = PageMethod<'authenticate', v.InferOutput<typeof AuthenticateParams>, LoginToken>;
