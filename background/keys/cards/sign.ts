import {JWA_ALGORITHMS, type NormalizedAlgorithm} from '../../../core/algorithms/normalize.ts';
import {toSignatureAlgorithm, type SignatureAlgorithm} from '../../../core/algorithms/signature.ts';
import type {Bytes} from '../../../core/encoding/bytes.ts';
import type {PublicKey} from '../../../core/keys/public-key.ts';
import {compareForSigning, judgeForSigning} from '../../../core/keys/suitability.ts';
import {readSignable} from '../../../core/signable/read.ts';
import {useKey} from '../../consent/key-use.ts';
import {signedContent} from '../../history/history.ts';
import type {RequestContext} from '../../page/request.ts';
import {signWithCard} from '../../signing/card.ts';
import type {SigningFit} from '../../signing/criteria.ts';
import {checkDuty} from './duties.ts';
import {onlyKey, type CardKey} from './granted-key.ts';

/** Unlike a JWS, WebCrypto pairs any curve with any hash. */
function algorithmFor(key: PublicKey, {name, hash, saltLength}: NormalizedAlgorithm): SignatureAlgorithm {
  const algorithm = toSignatureAlgorithm({name, hash, saltLength});
  return key.type === 'EC' ? {...algorithm, namedCurve: key.namedCurve} : algorithm;
}

function jwaNamesOf({scheme, hash, namedCurve}: SignatureAlgorithm): string[] {
  const rows = JWA_ALGORITHMS.filter(
    (row) => row.name === scheme && row.hash === hash && row.namedCurve === namedCurve,
  );
  return rows.map(({jwa}) => jwa);
}

/** Signs the page's bytes as they are, if they are something that the window can show. */
export async function sign(
  key: CardKey,
  operation: {algorithm: NormalizedAlgorithm; data: Bytes},
  context: RequestContext,
): Promise<Bytes> {
  const {site} = context.caller;
  const algorithm = algorithmFor(key.publicKey, operation.algorithm);
  const rules = {origin: site.origin, algorithms: jwaNamesOf(algorithm)};
  const {header, content, mediaType} = readSignable(operation.data, rules);
  await checkDuty(key.id, 'sign');

  const wanted = {algorithms: [algorithm], issuers: [], keyId: key.id};
  return useKey<SigningFit, Bytes>(context, {
    prompt: {kind: 'sign-as-is', site, document: {data: new Blob([content]), mediaType}, jwsHeader: header},
    duty: 'sign',
    judge: onlyKey(key, (candidate) => judgeForSigning(candidate, {...wanted, now: Date.now()})),
    compare: compareForSigning,
    perform: (attempt) => signWithCard(context, attempt, operation.data, signedContent(mediaType, content)),
  });
}
