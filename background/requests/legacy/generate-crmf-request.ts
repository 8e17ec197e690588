import {prepareCrmf, toCrmfRequest} from '../../../core/enrolment/crmf.ts';
import {readEscrowCertificate} from '../../../core/enrolment/escrow.ts';
import {readKeyTriple} from '../../../core/enrolment/key-triples.ts';
import {readSubject} from '../../../core/enrolment/subject.ts';
import {GenerateCrmfRequestParams, type GenerateCrmfRequest} from '../../../core/messages/page/legacy.ts';
import {enrol} from '../../enrolment/enrol.ts';
import {defineLegacyRequest} from '../../legacy/request.ts';

export const request = defineLegacyRequest<GenerateCrmfRequest>(
  'generateCRMFRequest',
  GenerateCrmfRequestParams,
  async ({regToken, authenticator, escrowCert, ...params}, context) => {
    const subject = readSubject(params.subject);
    const specs = params.keys.map(readKeyTriple);
    const authority = escrowCert ? readEscrowCertificate(escrowCert) : undefined;
    const messages = await enrol(context, {
      subject,
      specs,
      authority: specs.some(({mayEscrow}) => mayEscrow) ? authority : undefined,
      mediaType: 'application/pkixcmp',
      isNumbered: true,
      prepare: (key) => prepareCrmf({...key, subject, regToken, authenticator}),
    });
    return {request: toCrmfRequest(messages)};
  },
);
