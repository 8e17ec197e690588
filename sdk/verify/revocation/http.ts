import type {GeneralName} from '@peculiar/asn1-x509';
import {messageOf} from '../../../core/errors.ts';
import {REVOCATION_LIMITS} from './limits.ts';

const REDIRECTS = [301, 302, 303, 307, 308];
const HTTP = /^https?:\/\//i;

export interface Download {
  maxBytes: number;
  timeoutMs: number;
  post?: {type: string; body: Uint8Array<ArrayBuffer>};
}

/** LDAP and the rest are passed over. */
export function httpAddresses(names: readonly GeneralName[]): string[] {
  return names.flatMap(({uniformResourceIdentifier: uri}) => (uri && HTTP.test(uri) ? [uri] : []));
}

/** Rejects with an error whose message completes "the address failed: …". */
export async function download(address: string, options: Download): Promise<Buffer> {
  const controller = new AbortController();
  const abortAfter = (ms: number, message: string): NodeJS.Timeout =>
    setTimeout(() => controller.abort(new Error(`${message} ${ms / 1000} s`)), ms);
  const deadline = abortAfter(options.timeoutMs, 'it timed out after');
  const silence = abortAfter(REVOCATION_LIMITS.silenceMs, 'it timed out, silent for');
  try {
    const response = await follow(new URL(address), options, controller.signal);
    return await readBody(response, options.maxBytes, () => silence.refresh());
  } catch (error) {
    // fetch says only "fetch failed", and keeps the reason in the cause.
    throw error instanceof TypeError && error.cause ? new Error(messageOf(error.cause), {cause: error}) : error;
  } finally {
    clearTimeout(deadline);
    clearTimeout(silence);
    controller.abort();
  }
}

async function follow(first: URL, {post}: Download, signal: AbortSignal): Promise<Response> {
  const request = post && {method: 'POST', body: post.body, headers: {'content-type': post.type}};
  let url = first;
  for (let count = 0; count <= REVOCATION_LIMITS.redirects; count++) {
    const response = await fetch(url, {...request, redirect: 'manual', signal});
    if (response.status === 200) return response;
    await response.body?.cancel();
    const location = response.headers.get('location');
    if (!location || !REDIRECTS.includes(response.status)) throw new Error(`it answered HTTP ${response.status}`);
    url = new URL(location, url);
    // The CA signed the address, but nobody signs a redirect: it must not steer a server into its own network.
    if (!HTTP.test(url.href) || url.hostname !== first.hostname)
      throw new Error(`it redirects away from its host, to ${url.protocol}//${url.host}`);
  }
  throw new Error(`it redirects more than ${REVOCATION_LIMITS.redirects} times`);
}

async function readBody({body, headers}: Response, maxBytes: number, onProgress: () => void): Promise<Buffer> {
  const checkSize = (size: number): void => {
    if (size > maxBytes) throw new Error(`its answer is larger than ${maxBytes} bytes`);
  };
  checkSize(Number(headers.get('content-length')));
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body ?? []) {
    checkSize((size += chunk.length));
    chunks.push(chunk);
    onProgress();
  }
  return Buffer.concat(chunks);
}
