/** The inventory with its keys and certificates decoded. It is what `cardsign keys --json` prints. */
import {parseCertificate} from '../../core/certificates/certificate.ts';
import {describeCertificate} from '../../core/certificates/describe.ts';
import {fromBase64} from '../../core/encoding/base64.ts';
import {messageOf} from '../../core/errors.ts';
import type {CertificateDescription, KeyPurpose} from '../../core/keys/description.ts';
import {parsePublicKey, thumbprint} from '../../core/keys/public-key.ts';
import {purposeOf} from '../../core/keys/purpose.ts';
import type {Inventory, KeyRole, Token, TokenKey} from '../../core/messages/host.ts';

type OrError<Facts> = Facts | {error: string};

interface CertificateFacts extends Omit<CertificateDescription, 'notBefore' | 'notAfter'> {
  purpose: KeyPurpose;
  /** ISO 8601. */
  notBefore: string;
  notAfter: string;
}

interface KeyFacts {
  id: string;
  keyType: string;
}

export type CertificateReport = {der: string} & OrError<CertificateFacts>;
export type KeyReport = Omit<TokenKey, 'certificates'> & {certificates: CertificateReport[]} & OrError<KeyFacts>;
export type TokenReport = Omit<Token, 'keys'> & {keys: KeyReport[]};
export type InventoryReport = Omit<Inventory, 'tokens' | 'blankToken'> & {version: 1; tokens: TokenReport[]};

export async function reportInventory({
  tokens,
  caCertificates,
  problems,
  complete,
}: Inventory): Promise<InventoryReport> {
  return {version: 1, tokens: await Promise.all(tokens.map(reportToken)), caCertificates, problems, complete};
}

async function reportToken(token: Token): Promise<TokenReport> {
  return {...token, keys: await Promise.all(token.keys.map(reportKey))};
}

async function reportKey(key: TokenKey): Promise<KeyReport> {
  const certificates = await Promise.all(
    key.certificates.map(async (der) => ({...(await orError(certificateFacts(der, key.role))), der})),
  );
  return {...(await orError(keyFacts(key.publicKey))), ...key, certificates};
}

async function keyFacts(publicKey: string): Promise<KeyFacts> {
  const spki = fromBase64(publicKey);
  const key = parsePublicKey(spki);
  const id = await thumbprint(spki);
  if (key.type === 'RSA') return {id, keyType: `RSA ${key.modulusLength}`};
  return {id, keyType: key.type === 'EC' ? key.namedCurve : key.type};
}

async function certificateFacts(der: string, role: KeyRole | undefined): Promise<CertificateFacts> {
  const certificate = parseCertificate(fromBase64(der));
  return {
    ...(await describeCertificate(certificate)),
    purpose: purposeOf(role, certificate),
    notBefore: new Date(certificate.notBefore).toISOString(),
    notAfter: new Date(certificate.notAfter).toISOString(),
  };
}

/** One unreadable object on a card must not hide the others. */
function orError<Facts>(facts: Promise<Facts>): Promise<OrError<Facts>> {
  return facts.catch((error: unknown) => ({error: messageOf(error)}));
}
