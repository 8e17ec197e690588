import {readKeySpec} from '../../core/enrolment/key-spec.ts';
import {preparePkcs10} from '../../core/enrolment/pkcs10.ts';
import {readSubject} from '../../core/enrolment/subject.ts';
import {CardsignError} from '../../core/errors.ts';
import {RequestCertificateParams, type RequestCertificate} from '../../core/messages/page/legacy.ts';
import {enrol} from '../enrolment/enrol.ts';
import {usageOf} from '../enrolment/places.ts';
import {defineRequest, type RequestContext} from '../page/request.ts';
import {signByKey} from '../signing/named-key.ts';

async function requestCertificate(params: RequestCertificate['params'], context: RequestContext): Promise<string> {
  const {algorithm, key, challengePassword} = params;
  const subject = readSubject(params.subject);
  const spec = readKeySpec(algorithm, params.keyUsage);
  if (key && usageOf(spec) === 'encrypt') {
    throw new CardsignError('key-mismatch', 'Only a key that signs can be renewed, since it must sign its request.');
  }

  async function withCard(_choice: unknown, use: RequestContext): Promise<string> {
    const requests = await enrol(use, {
      subject,
      specs: [spec],
      keyId: key?.id,
      mediaType: 'application/pkcs10',
      prepare: ({publicKey}) => preparePkcs10({subject, spec, publicKey, challengePassword}),
    });
    return requests.join('');
  }

  return signByKey({algorithm: [spec.proof.jwa], issuers: [], key}, context, {
    withCard,
    inBrowser: () => Promise.reject(new CardsignError('key-mismatch', 'Only a key on a card or token can be renewed.')),
  });
}

export const request = defineRequest<RequestCertificate>(
  'requestCertificate',
  RequestCertificateParams,
  requestCertificate,
);
