import type {KeyPurpose} from '../../core/keys/description.ts';
import type {PinStatus, TokenSecret} from '../../core/messages/host.ts';
import type {CertificateReport, InventoryReport, KeyReport, TokenReport} from './key-report.ts';

const PURPOSE_WORDS: Record<KeyPurpose, string> = {
  signature: 'signing',
  authentication: 'logging in',
  encryption: 'encryption',
  'card-authentication': 'identifying the card',
  general: 'general use',
  secret: 'secret key',
};

const PIN_WARNINGS: Record<PinStatus['tries'], string[]> = {
  unknown: [],
  low: ['A wrong PIN has been entered since the last right one.'],
  final: ['One more wrong PIN will lock this card.'],
  locked: ['The PIN is locked. Ask the issuer of the card to unlock it.'],
};

/** The report as lines for a person to read. */
export function listInventory({tokens, problems}: InventoryReport): string[] {
  const sections = tokens.map(listToken);
  if (tokens.length === 0) {
    sections.push(['No card or key was found. Insert your card, or run "cardsign import FILE.p12".']);
  }
  if (problems.length > 0) {
    sections.push(problems.map(({provider, kind, detail}) => `Problem with ${provider} (${kind}): ${detail}`));
  }
  return sections.flatMap((lines) => ['', ...lines]).slice(1);
}

function listToken({label, reader, pin, keys, secrets = [], mayHideSecrets}: TokenReport): string[] {
  const body = [...keys.flatMap(listKey), ...secrets.flatMap(listSecret)];
  if (body.length === 0) body.push(mayHideSecrets ? 'No keys that can be seen without the PIN.' : 'No keys.');
  return [reader ? `${label} (in ${reader})` : label, ...indent([...PIN_WARNINGS[pin.tries], ...body])];
}

function listKey(key: KeyReport): string[] {
  const facts = 'error' in key ? [key.error] : [`Key:     ${key.keyType}, id ${key.id}`];
  const none = key.enrolment ? 'Waiting for its certificate.' : 'No certificate.';
  const certificates = key.certificates.length > 0 ? key.certificates.flatMap(listCertificate) : [none];
  return [key.label || 'Unnamed key', ...indent([...facts, ...certificates])];
}

function listSecret({name, algorithms}: TokenSecret): string[] {
  return [name, ...indent([`Secret:  gives each site its own key for ${algorithms.join(', ')}`])];
}

function listCertificate(certificate: CertificateReport): string[] {
  if ('error' in certificate) return [certificate.error];
  const {holder, email, issuer, purpose, notBefore, notAfter} = certificate;
  return [
    `Holder:  ${holder}${email && email !== holder ? ` <${email}>` : ''}`,
    `Issuer:  ${issuer}`,
    `Purpose: ${PURPOSE_WORDS[purpose]}`,
    `Valid:   ${notBefore.slice(0, 10)} to ${notAfter.slice(0, 10)}${validityWarning(notBefore, notAfter)}`,
  ];
}

function validityWarning(notBefore: string, notAfter: string): string {
  if (Date.now() > Date.parse(notAfter)) return ' (expired)';
  return Date.now() < Date.parse(notBefore) ? ' (not yet valid)' : '';
}

function indent(lines: string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
