/** The demo's certificate authority. Its key is only ever in memory, and ends with the demo. */
import {generateKeyPairSync, randomBytes} from 'node:crypto';
import forge from 'node-forge';

const DAY = 86_400_000;

export interface Authority {
  key: forge.pki.rsa.PrivateKey;
  certificate: forge.pki.Certificate;
}

export function generateKey(): {key: forge.pki.rsa.PrivateKey; publicKey: forge.pki.rsa.PublicKey} {
  const {privateKey} = generateKeyPairSync('rsa', {modulusLength: 2048});
  const key = forge.pki.privateKeyFromPem(privateKey.export({type: 'pkcs1', format: 'pem'}).toString());
  return {key, publicKey: forge.pki.setRsaPublicKey(key.n, key.e)};
}

function draft(commonName: string, publicKey: forge.pki.PublicKey, extensions: object[]): forge.pki.Certificate {
  const certificate = forge.pki.createCertificate();
  certificate.publicKey = publicKey;
  certificate.serialNumber = `01${randomBytes(8).toString('hex')}`;
  certificate.validity = {notBefore: new Date(Date.now() - DAY), notAfter: new Date(Date.now() + 365 * DAY)};
  // The library's types have a class here, where it takes a type.
  const valueTagClass = forge.asn1.Type.UTF8 as unknown as forge.asn1.Class;
  certificate.setSubject([{name: 'commonName', value: commonName, valueTagClass}]);
  certificate.setExtensions(extensions);
  return certificate;
}

function signBy(authority: Authority, certificate: forge.pki.Certificate): forge.pki.Certificate {
  certificate.setIssuer(authority.certificate.subject.attributes);
  certificate.sign(authority.key, forge.md.sha256.create());
  return certificate;
}

export function createAuthority(): Authority {
  const {key, publicKey} = generateKey();
  const certificate = draft('Cardsign Demo Test CA', publicKey, [
    {name: 'basicConstraints', critical: true, cA: true},
    {name: 'keyUsage', critical: true, keyCertSign: true},
  ]);
  return {key, certificate: signBy({key, certificate}, certificate)};
}

export function issue(authority: Authority, holder: string, publicKey: forge.pki.PublicKey): forge.pki.Certificate {
  const usage = {name: 'keyUsage', critical: true, digitalSignature: true, nonRepudiation: true};
  return signBy(authority, draft(holder, publicKey, [usage]));
}
