import {randomBytes} from 'node:crypto';
import {LRUCache} from 'lru-cache';
import {octets} from '../../../../core/encoding/der.ts';
import {messageOf} from '../../../../core/errors.ts';
import {keyIdOf} from '../../certificates/keys.ts';
import {periodFault, type Period} from '../freshness.ts';
import {download} from '../http.ts';
import {InFlight} from '../in-flight.ts';
import {unknown, type Inquiry, type Link, type Status} from '../inquiry.ts';
import {REVOCATION_LIMITS} from '../limits.ts';
import {profileOf} from '../profile.ts';
import {encodeRequest, identifies} from './request.ts';
import {findResponder} from './responder.ts';
import {readResponse, type OcspResponse} from './response.ts';

interface Accepted extends Period {
  status: Status;
  keepUntil: number;
}

const requests = new InFlight<OcspResponse>();
const cache = new LRUCache<string, Accepted>({max: REVOCATION_LIMITS.cachedOcspAnswers});

/** Asks the certificate's responders, one after another, until one knows. */
export async function statusByOcsp(link: Link, inquiry: Inquiry): Promise<Status> {
  const key = keyIdOf(link.issuers[0]) + link.certificate.id;
  const kept = cache.get(key);
  if (kept && kept.keepUntil > Date.now() && !periodFault(kept, link.certificate, inquiry)) return kept.status;

  const causes = [];
  for (const address of profileOf(link.certificate).responders.slice(0, REVOCATION_LIMITS.addresses)) {
    try {
      const response = await requests.share(`${key} ${address}`, inquiry, () => ask(address, link));
      const accepted = await accept(response, link, inquiry);
      cache.set(key, accepted);
      return accepted.status;
    } catch (error) {
      causes.push(`${JSON.stringify(address)} failed: ${messageOf(error)}`);
    }
  }
  return causes.length > 0 ? unknown(...causes) : unknown('it names no OCSP responder');
}

async function ask(address: string, link: Link): Promise<OcspResponse> {
  const nonce = octets(new Uint8Array(randomBytes(32)));
  const post = {type: 'application/ocsp-request', body: encodeRequest(link, nonce)};
  const {ocspBytes: maxBytes, ocspMs: timeoutMs} = REVOCATION_LIMITS;
  const response = readResponse(await download(address, {maxBytes, timeoutMs, post}));
  // Large CAs sign their answers in advance, so a nonce cannot be demanded.
  if (response.nonce && !response.nonce.equals(nonce)) throw new Error('its answer is to another request');
  return response;
}

async function accept(response: OcspResponse, link: Link, inquiry: Inquiry): Promise<Accepted> {
  const answers = response.answers.filter(({id}) => identifies(id, link));
  const answer = answers.find(({status}) => status.state !== 'good') ?? answers[0];
  if (!answer) throw new Error('its answer is about another certificate');
  const fault = periodFault(answer, link.certificate, inquiry);
  if (fault) throw new Error(`its answer was refused: ${fault}`);
  const responder = await findResponder(response, link, inquiry);
  const {status, thisUpdate, nextUpdate} = answer;
  if (status.state === 'unknown') throw new Error(status.causes.join('; '));
  return {status, thisUpdate, nextUpdate, keepUntil: Math.min(nextUpdate ?? 0, responder.notAfter)};
}
