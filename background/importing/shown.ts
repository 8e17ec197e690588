import type {Certificate} from '../../core/certificates/certificate.ts';
import {describeCertificate} from '../../core/certificates/describe.ts';
import {shortName} from '../../core/certificates/identity.ts';
import {toPem} from '../../core/encoding/pem.ts';
import {nicknameOf, type Issued} from '../../core/enrolment/pairing.ts';
import {purposeOf} from '../../core/keys/purpose.ts';
import type {ShownImport} from '../../core/messages/importing.ts';
import type {PendingKey} from '../enrolment/pending.ts';

/** The certificates of a response that belong on one token, and what the page has asked. */
export interface Delivery {
  issued: Issued<PendingKey>[];
  nickname: string | null;
  forceBackup: boolean;
}

export function authoritiesOf({issued}: Delivery): Certificate[] {
  return [...new Set(issued.flatMap(({issuers}) => issuers))];
}

export async function showDelivery(delivery: Delivery): Promise<ShownImport> {
  const {issued, nickname, forceBackup} = delivery;
  const keys = issued.map(async ({request: {id, keyType}, certificate}) => ({
    id,
    label: nicknameOf(certificate, nickname),
    purpose: purposeOf(undefined, certificate),
    keyType,
    certificate: await describeCertificate(certificate),
  }));
  return {
    keys: await Promise.all(keys),
    isNamedBySite: Boolean(nickname?.trim()),
    authorities: authoritiesOf(delivery).map(({subject}) => shortName(subject)),
    tokenLabel: issued[0]?.request.token.label ?? '',
    suggestsBackup: forceBackup,
    pem: issued.map(({certificate}) => toPem('CERTIFICATE', certificate.der)).join(''),
  };
}
