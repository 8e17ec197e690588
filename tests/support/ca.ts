/** OpenSSL as the CA of an enrolment: the test intermediate. Everything goes through files; CMP's mock server has no socket. */
import {spawnSync} from 'node:child_process';
import {createHash, createPublicKey, randomBytes, sign} from 'node:crypto';
import {mkdtempSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {Constructed, fromBER, type BitString} from 'asn1js';
import type {Bytes} from '../../core/encoding/bytes.ts';
import {bits, integer, NULL, octets, oid, sequence, set, tagged} from '../../core/encoding/der.ts';
import {intermediate, root, toPem} from './pki.ts';

const CA_FILES = {
  'ca.pem': toPem(intermediate.certificate),
  'ca.key': intermediate.privateKey.export({type: 'pkcs8', format: 'pem'}),
};
const AS_CA = '-CA ca.pem -CAkey ca.key -copy_extensions copy -days 30 -outform DER -out out';

/** Runs in a folder of these files. Gives the file `out`, or else what was printed. Throws if OpenSSL objects. */
export function openssl(command: string, files: Record<string, string | Uint8Array> = {}, mayFail = false): Buffer {
  const cwd = mkdtempSync(join(tmpdir(), 'cardsign-ca-'));
  try {
    for (const [name, data] of Object.entries(files)) writeFileSync(join(cwd, name), data);
    const {status, stdout, stderr} = spawnSync('openssl', command.split(' '), {cwd});
    const printed = Buffer.concat([stdout, stderr]);
    if (status !== 0 && !mayFail) throw new Error(`openssl ${command}: ${printed.toString()}`);
    return command.includes('out out') ? readFileSync(join(cwd, 'out')) : printed;
  } finally {
    rmSync(cwd, {recursive: true});
  }
}

/** The encodings of a constructed value's members. */
export function partsOf(der: Uint8Array | undefined): Bytes[] {
  const {result} = fromBER(new Uint8Array(der ?? []));
  if (!(result instanceof Constructed)) throw new Error('Expected a constructed value');
  return result.valueBlock.value.map((member) => new Uint8Array(member.valueBeforeDecodeView));
}

function withTag(values: Bytes[], tag: number): Bytes {
  const found = values.find(([first]) => first === tag);
  if (!found) throw new Error(`The request has no field ${tag.toString(16)}`);
  return found;
}

export interface CrmfMessage {
  der: Bytes;
  /** DER, as are the others. */
  requestId: Bytes;
  subject: Bytes;
  publicKey: Bytes;
  extensions: Bytes[];
  controls: Bytes[];
  proof: Bytes;
}

export function readCrmf(request: string): CrmfMessage[] {
  return partsOf(Buffer.from(request, 'base64')).map((der) => {
    const [certRequest, proof = NULL] = partsOf(der);
    const [requestId = NULL, template, controls] = partsOf(certRequest);
    const fields = partsOf(template);
    return {
      der,
      requestId,
      subject: withTag(partsOf(withTag(fields, 0xa5)), 0x30),
      publicKey: withTag(fields, 0xa6).with(0, 0x30),
      extensions: fields.filter(([tag]) => tag === 0xa9).flatMap(partsOf),
      controls: controls ? partsOf(controls) : [],
      proof,
    };
  });
}

/** Certifies the template's subject, key and key usage, and checks nothing. */
export function certifyTemplate({subject, publicKey, extensions}: CrmfMessage): Bytes {
  // `x509` reads no CRMF, so the template goes in as a PKCS#10 request of the CA's own, whose key is then replaced.
  const ownKey = new Uint8Array(intermediate.publicKey.export({type: 'spki', format: 'der'}));
  const wanted = sequence(oid('1.2.840.113549.1.9.14'), set(sequence(...extensions)));
  const info = sequence(integer(0), subject, ownKey, tagged(0, wanted));
  const signature = bits(new Uint8Array(sign('sha256', info, intermediate.privateKey)));
  const csr = sequence(info, sequence(oid('1.2.840.10045.4.3.2')), signature);
  const files = {...CA_FILES, csr, key: pemOfKey(publicKey)};
  return new Uint8Array(openssl(`x509 -req -inform DER -in csr -force_pubkey key ${AS_CA}`, files));
}

function pemOfKey(spki: Uint8Array): string | Buffer {
  return createPublicKey({key: Buffer.from(spki), format: 'der', type: 'spki'}).export({type: 'spki', format: 'pem'});
}

/** OpenSSL's CMP server checks the signature that proves possession, and gives its CertRepContent. Throws if it refuses. */
export function answerCrmf(message: CrmfMessage, certificate = certifyTemplate(message)): Bytes {
  const nobody = tagged(4, sequence());
  const nonces = [4, 5].map((tag) => tagged(tag, octets(new Uint8Array(randomBytes(16)))));
  const ir = sequence(sequence(integer(2), nobody, nobody, ...nonces), tagged(0, sequence(message.der)));
  const client = 'cmp -config  -cmd ir -reqin ir -rspout out -newkey ca.key -subject /CN=x -certout got -ref x';
  const server =
    '-use_mock_srv -srv_ref x -srv_secret pass:x -secret pass:x -accept_unprotected -rsp_cert leaf -rsp_capubs root.pem';
  // The client, which lacks the private key, turns the certificate down. What counts is the server's answer.
  const answer = openssl(
    `${client} ${server}`,
    {...CA_FILES, ir, leaf: toPem(certificate), 'root.pem': toPem(root.certificate)},
    true,
  );
  const [content = NULL] = partsOf(withTag(partsOf(answer).slice(1, 2), 0xa1));
  const [, status, keyPair] = partsOf(partsOf(partsOf(content).at(-1))[0]);
  if (!keyPair)
    throw new Error(`OpenSSL refused the proof of possession: ${Buffer.from(status ?? []).toString('hex')}`);
  return content;
}

/** For the later keys of a request, since OpenSSL's CMP server takes only the one whose id is 0. */
function checkSignature({der, publicKey, proof}: CrmfMessage): void {
  const [algorithm, value] = partsOf(proof);
  const hash = /sha\d+/i.exec(openssl('asn1parse -inform DER -in id', {id: algorithm ?? NULL}).toString())?.[0] ?? '';
  const signature = (fromBER(value ?? NULL).result as BitString).valueBlock.valueHexView;
  const files = {key: pemOfKey(publicKey), signature, request: partsOf(der)[0] ?? NULL};
  openssl(`dgst -${hash} -verify key -signature signature request`, files);
}

/** Certifies each key of a `request`. A signature that proves possession is checked; an `rsa-ex` key has none. */
export function issueFromCrmf(request: string): {certificates: Bytes[]; response: string} {
  const messages = readCrmf(request);
  const certificates = messages.map(certifyTemplate);
  messages.forEach((message, index) => {
    if (message.proof[0] !== 0xa1) return;
    if (index === 0) answerCrmf(message, certificates[index]);
    else checkSignature(message);
  });
  return {certificates, response: cmmfResponse(certificates, messages)};
}

/** Checks the request's signature, and certifies what it asks for. */
export function issueFromPkcs10(pem: string): Bytes {
  return new Uint8Array(openssl(`x509 -req -in csr ${AS_CA}`, {...CA_FILES, csr: pem}));
}

/** Base64 of a CertRepContent, with the CA's chain as `caPubs`. */
export function cmmfResponse(certificates: Bytes[], requests: Pick<CrmfMessage, 'requestId'>[] = []): string {
  const responses = certificates.map((certificate, index) =>
    sequence(requests[index]?.requestId ?? integer(-1), sequence(integer(0)), sequence(tagged(0, certificate))),
  );
  const caPubs = tagged(1, sequence(intermediate.certificate, root.certificate));
  return Buffer.from(sequence(caPubs, sequence(...responses))).toString('base64');
}

/** PEM of a PKCS#7 that holds the certificate and the CA's chain. */
export function pkcs7Response(certificate: Bytes): string {
  const chain = [root.certificate, certificate, intermediate.certificate].map(toPem).join('');
  return openssl('crl2pkcs7 -nocrl -certfile chain -out out', {chain}).toString();
}

/** A POPODecKeyChallContent for an RSA key, and the response that answers it. `claimed` is the number in the witness. */
export function makeChallenge(
  publicKey: Uint8Array,
  number = 0x9abcdef0,
  claimed = number,
): Record<'challenge' | 'response', string> {
  const rand = sequence(integer(number), tagged(4, sequence()));
  const ciphertext = openssl('pkeyutl -encrypt -pubin -inkey key -in rand -out out', {key: pemOfKey(publicKey), rand});
  const witness = createHash('sha1').update(integer(claimed).subarray(2)).digest();
  const fields = [
    sequence(oid('1.3.14.3.2.26'), NULL),
    ...[witness, ciphertext].map((bytes) => octets(new Uint8Array(bytes))),
  ];
  return {
    challenge: Buffer.from(sequence(sequence(...fields))).toString('base64'),
    response: Buffer.from(sequence(integer(number))).toString('base64'),
  };
}
