/** Answers a CRMF request (RFC 4211) for one RSA signing key. A real CA would also check who asks. */
import {createPublicKey, verify, type KeyObject} from 'node:crypto';
import {BitString, Constructed, fromBER, Sequence, BaseStringBlock, type AsnType} from 'asn1js';
import forge from 'node-forge';
import {issue, type Authority} from '../authority.ts';

function membersOf(value: AsnType | undefined): AsnType[] {
  return value instanceof Constructed ? value.valueBlock.value : [];
}

function fieldOf(template: AsnType | undefined, tagNumber: number): AsnType[] {
  return membersOf(membersOf(template).find(({idBlock}) => idBlock.tagNumber === tagNumber));
}

/** Nothing unless the request is signed by the key that it names. */
function readRequest(base64: string): {name: string; key: KeyObject} | undefined {
  const [message] = membersOf(fromBER(Buffer.from(base64, 'base64')).result);
  const [request, proof] = membersOf(message);
  const [, template] = membersOf(request);
  const [firstRdn] = membersOf(fieldOf(template, 5)[0]);
  const [, name] = membersOf(membersOf(firstRdn)[0]);
  const [, signature] = membersOf(proof);
  if (!request || !(name instanceof BaseStringBlock) || !(signature instanceof BitString)) return undefined;

  const spki = Buffer.from(new Sequence({value: fieldOf(template, 6)}).toBER());
  const key = createPublicKey({key: spki, format: 'der', type: 'spki'});
  const isProved = verify('sha256', request.valueBeforeDecodeView, key, signature.valueBlock.valueHexView);
  return isProved && key.asymmetricKeyType === 'rsa' ? {name: name.getValue(), key} : undefined;
}

/** The new certificate and the CA's, in PEM. */
export function answerRequest(authority: Authority, base64: string): string | undefined {
  const request = readRequest(base64);
  if (!request) return undefined;
  const publicKey = forge.pki.publicKeyFromPem(request.key.export({type: 'spki', format: 'pem'}).toString());
  const chain = [issue(authority, request.name, publicKey), authority.certificate];
  return chain.map((certificate) => forge.pki.certificateToPem(certificate)).join('');
}
