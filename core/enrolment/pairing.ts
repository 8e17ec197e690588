/** Which certificates of a CA's response are for which of an origin's requests. */
import type {Certificate} from '../certificates/certificate.ts';
import {buildChain} from '../certificates/chain.ts';
import {identityOf, shortName} from '../certificates/identity.ts';
import {sameName} from '../certificates/name.ts';
import {equalBytes} from '../encoding/bytes.ts';
import {CardsignError} from '../errors.ts';
import {thumbprint} from '../keys/public-key.ts';
import {LIMITS} from '../limits.ts';
import type {CaResponse} from './response.ts';

/** RFC 4210's `certReqId` for a request that had none. */
const NO_ID = -1n;

export interface OpenRequest {
  /** The key's thumbprint. */
  id: string;
  requestId?: number;
}

export interface Issued<Request> {
  request: Request;
  certificate: Certificate;
  /** Its CAs, as far as the response has them. Any other certificate in the response is dropped. */
  issuers: Certificate[];
}

/** Empty if the response holds only what `isImported`. Throws if it answers a request that is not among these. */
export async function pairWithRequests<Request extends OpenRequest>(
  {certificates, answers}: CaResponse,
  requests: readonly Request[],
  isImported: (certificate: Certificate) => boolean,
): Promise<Issued<Request>[]> {
  const issued: Issued<Request>[] = [];
  for (const certificate of certificates.filter((each) => !isImported(each))) {
    const keyId = await thumbprint(certificate.spki);
    const request = requests.find(({id}) => id === keyId);
    const answer = answers.find((each) => equalBytes(each.certificate.der, certificate.der));
    if (answer && !(request && hasId(request, answer.requestId))) throw unrequested();
    if (request) issued.push({request, certificate, issuers: buildChain(certificate, certificates).slice(1)});
  }
  if (issued.length === 0 && !certificates.some(isImported)) throw unrequested();
  return issued;
}

function hasId({requestId}: OpenRequest, given: bigint): boolean {
  return requestId === undefined || given === NO_ID || given === BigInt(requestId);
}

/** The same whether the key is another origin's or nobody's (trust rule 6). */
function unrequested(): CardsignError {
  return new CardsignError('key-unavailable', 'The response does not answer an open request of this origin.');
}

/** Whether a CA's certificate from a site could take the place of one that the person's other keys depend on. */
export function displaces(offered: Certificate, known: Certificate): boolean {
  const isOtherKey = offered.subjectKeyId && known.subjectKeyId && offered.subjectKeyId !== known.subjectKeyId;
  return !isOtherKey && known.notAfter > Date.now() && sameName(offered.subject, known.subject);
}

export function nicknameOf(certificate: Certificate, given: string | null): string {
  const nickname = given?.trim()
    ? given.trim()
    : `${identityOf(certificate).name}'s ${shortName(certificate.issuer)} ID`;
  return nickname.slice(0, LIMITS.nameLength).replace(/[\p{Cc}\p{Cs}]/gu, ' ');
}
