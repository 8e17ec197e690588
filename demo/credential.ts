/** A credential for the demo alone, from a certificate authority whose key is dropped at once. */
import {generateKeyPairSync, randomBytes, X509Certificate} from 'node:crypto';
import forge from 'node-forge';

export const TEST_HOLDER = 'Cardsign Demo TEST Credential';
/** Not 123456, which is the factory PIN of many real cards. */
export const TEST_PIN = '246810';

const DAY = 86_400_000;

export interface TestCredential {
  pkcs12: Buffer;
  password: string;
  authority: X509Certificate;
}

interface Identity {
  key: forge.pki.rsa.PrivateKey;
  certificate: forge.pki.Certificate;
}

function certify(commonName: string, extensions: object[], issuer?: Identity): Identity {
  const {privateKey} = generateKeyPairSync('rsa', {modulusLength: 2048});
  const key = forge.pki.privateKeyFromPem(privateKey.export({type: 'pkcs1', format: 'pem'}).toString());
  const certificate = forge.pki.createCertificate();
  certificate.publicKey = forge.pki.setRsaPublicKey(key.n, key.e);
  certificate.serialNumber = `01${randomBytes(8).toString('hex')}`;
  certificate.validity = {notBefore: new Date(Date.now() - DAY), notAfter: new Date(Date.now() + 365 * DAY)};
  certificate.setSubject([{name: 'commonName', value: commonName}]);
  certificate.setIssuer((issuer?.certificate ?? certificate).subject.attributes);
  certificate.setExtensions(extensions);
  certificate.sign(issuer?.key ?? key, forge.md.sha256.create());
  return {key, certificate};
}

export function createTestCredential(): TestCredential {
  const authority = certify('Cardsign Demo Test CA', [
    {name: 'basicConstraints', critical: true, cA: true},
    {name: 'keyUsage', critical: true, keyCertSign: true},
  ]);
  const usage = {name: 'keyUsage', critical: true, digitalSignature: true, nonRepudiation: true};
  const holder = certify(TEST_HOLDER, [usage], authority);
  const password = randomBytes(16).toString('hex');
  const pkcs12 = forge.pkcs12.toPkcs12Asn1(holder.key, [holder.certificate, authority.certificate], password, {
    algorithm: 'aes256',
    friendlyName: TEST_HOLDER,
  });
  return {
    pkcs12: Buffer.from(forge.asn1.toDer(pkcs12).getBytes(), 'binary'),
    password,
    authority: new X509Certificate(forge.pki.certificateToPem(authority.certificate)),
  };
}
