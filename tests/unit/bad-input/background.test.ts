import {call, databases, fakePort, METHODS, ORIGIN, send, session} from '../../support/node-background.ts';
import {generateKeyPairSync} from 'node:crypto';
import fc from 'fast-check';
import {expect, test, vi} from 'vitest';
import browser from 'webextension-polyfill';
import {Dialog} from '../../../background/consent/dialog.ts';
import {HostConnection} from '../../../background/host/connection.ts';
import {CardsignError, isReason} from '../../../core/errors.ts';
import {makePdf} from '../../support/pdf.ts';
import {altered, runs} from './arbitraries.ts';

const bytes = new Uint8Array(64).fill(1);
const making = {method: 'generateKey'};
const newKey = {
  name: 'key',
  making,
  extractable: true,
  temporary: false,
  attributes: [{name: 'a', value: 'b', readOnly: false}],
};
const create = async (name: string, algorithm: unknown, usages: string[]) => ({
  id: (await call('page', 'createKey', {...newKey, name, algorithm, usages})).id,
});
const key = await create('mac', 'HS256', ['sign', 'verify']);
const aes = await create('aes', {name: 'AES-GCM', length: 128}, ['encrypt', 'decrypt']);
const ecdh = await create('ecdh', {name: 'ECDH', namedCurve: 'P-256'}, ['deriveBits', 'deriveKey']);
const before = structuredClone(databases);

const pair = generateKeyPairSync('ec', {namedCurve: 'P-256'});
const agreement = {name: 'ECDH', public: new Uint8Array(pair.publicKey.export({type: 'spki', format: 'der'}))};
const importing = (format: string, data: unknown) => ({
  ...newKey,
  making: {method: 'importKey', format, data},
  algorithm: 'ES256',
  usages: ['sign'],
});
const choice = {
  algorithm: ['ES256', {name: 'RSA-PSS', hash: 'SHA-256', saltLength: 32}],
  issuers: ['CN=CA, O=Example'],
};
const text = {data: new Blob(['Hello']), mediaType: 'text/plain; charset=utf-8'};
const pdf = {data: new Blob([makePdf()]), mediaType: 'application/pdf', format: 'pades'};
const step = {name: 'SHA-1', state: {words: [1, 2, 3, 4, 5], length: 64}, data: bytes};
const site = {origin: ORIGIN, isPrivate: false};

/** Sound parameters of every method. */
const CALLS = {
  page: {
    signData: [{...choice, ...text, summary: 'A', name: 'a.txt', nonce: 'n', detached: true, timeout: 60_000}],
    signDocument: [{...choice, ...pdf, field: 'f', reason: 'r', appearance: {page: 1, rect: [10, 10, 200, 50]}}],
    signBatch: [
      {
        ...choice,
        items: [
          {...text, format: 'jws'},
          {...text, format: 'cms'},
        ],
      },
    ],
    authenticate: [{nonce: 'n'.repeat(44), issuers: choice.issuers}],
    getSigningStatus: [null],
    updateDigest: [step],
    finishDigest: [step],
    createKey: [
      {...newKey, algorithm: {name: 'HMAC', hash: 'SHA-256', length: 256}, usages: ['sign']},
      importing('jwk', pair.privateKey.export({format: 'jwk'})),
      importing('pkcs8', new Uint8Array(pair.privateKey.export({type: 'pkcs8', format: 'der'}))),
      {
        ...newKey,
        making: {method: 'deriveKey', key: ecdh, algorithm: agreement},
        algorithm: {name: 'AES-GCM', length: 128},
        usages: ['encrypt'],
      },
    ],
    subtle: [
      {method: 'verify', key, algorithm: {name: 'HMAC'}, data: bytes, signature: bytes},
      {
        method: 'encrypt',
        key: aes,
        algorithm: {name: 'AES-GCM', iv: bytes, additionalData: bytes, tagLength: 128},
        data: bytes,
      },
      {method: 'deriveBits', key: ecdh, algorithm: agreement, length: 128},
      {method: 'exportKey', key, format: 'jwk'},
    ],
    queryKey: [
      {
        criteria: {
          algorithm: 'RSA',
          mode: 'PSS',
          operation: 'sign',
          id: ['a*'],
          name: 'b',
          certificate: {issuer: choice.issuers},
        },
        prompt: false,
      },
    ],
    keyAttributes: [{method: 'setItem', key, name: 'a', value: 'c'}],
    removeKey: [key],
    signText: [{text: 'Zoë', mode: 'ask', caNames: choice.issuers, charset: 'ISO-2022-JP'}],
    generateCRMFRequest: [
      {
        subject: 'CN=Ada',
        regToken: 'r',
        authenticator: 'a',
        escrowCert: null,
        keys: [{keySize: 256, keyParams: 'curve=secp256r1', keyGenAlg: 'ec-sign'}],
      },
    ],
    requestCertificate: [
      {
        subject: 'CN=Ada',
        algorithm: {name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256'},
        keyUsage: ['digitalSignature'],
        challengePassword: 'p',
      },
    ],
    importUserCertificates: [{nickname: 'n', response: 'MAQwAjAA', forceBackup: false}],
    popChallengeResponse: [{challenge: 'MAQwAjAA'}],
    watchCardEvents: [{known: null}],
    logout: [{}],
  },
  own: {
    changePin: [{token: 't', pin: '1234', newPin: '5678', confirmedLastTry: false}],
    deletePendingKey: [{publicKey: 'AAAA', site, access: {token: 't', pin: '1234', confirmedLastTry: false}}],
    deleteSiteKey: [{site, id: key.id, name: 'mac'}],
    revokeGrant: [{site, id: 'k'}],
    forgetCardEvents: [site],
    setBlocked: [{site, blocked: true}],
    setOpaqueFiles: [{site, allowed: true}],
    setSetting: [{name: 'keepHistory', value: true}],
    testSignature: [{text: 'Hello'}],
    watchSite: [site],
    watchSites: [{isPrivate: false}],
    watchOpaqueFiles: [site],
    ...Object.fromEntries(
      ['clearHistory', 'watchCards', 'watchHistory', 'watchPendingKeys', 'watchPolicy', 'watchSettings'].map((name) => [
        name,
        [null],
      ]),
    ),
  },
};

async function expectClearAnswer(side: 'page' | 'own', message: unknown) {
  session.clear();
  for (const [name, records] of databases) {
    records.clear();
    before.get(name)!.forEach((record, at) => records.set(at, record));
  }
  const {error} = await send(side, message);
  if (error) expect(isReason(error.reason) && error.reason !== 'internal', error.message).toBe(true);
}

for (const side of ['page', 'own'] as const) {
  test.for(Object.values(METHODS[side]).map(({method}) => method))(
    `${side}: %s answers any parameters`,
    async (method) => {
      const sound: unknown[] = CALLS[side][method];
      const property = fc.asyncProperty(fc.oneof(...sound.map(altered)), (params) =>
        expectClearAnswer(side, {type: 'call', method, params}),
      );
      await fc.assert(property, {...runs(20 * sound.length), examples: sound.map((params) => [params])});
    },
  );

  test(`${side}: any envelope is answered`, async () => {
    const sound = {type: 'call', method: 'logout', params: {}};
    const envelope = fc.oneof(altered(sound), altered({type: 'blocking', marker: crypto.randomUUID(), call: sound}));
    await fc.assert(
      fc.asyncProperty(envelope, (message) => expectClearAnswer(side, message)),
      runs(50),
    );
  });
}

test("a window's message approves only if it is sound, and throws nothing", () => {
  const approval = {type: 'approve', offer: 'o', pin: '1234', confirmedLastTry: false, choices: [{field: 'f'}]};
  const allowance = {type: 'allow', offers: ['o'], duration: 'visit', pin: null, confirmedLastTry: false};
  const sound = [
    approval,
    allowance,
    {type: 'unlock', index: 0, password: 'p'},
    {type: 'unshowable', index: 0, cause: 'c'},
  ];
  const property = fc.property(fc.oneof(...sound.map(altered)), (message) => {
    const [dialog, port] = [
      new Dialog({kind: 'sign-batch'} as never, new AbortController().signal),
      fakePort(() => {}),
    ];
    dialog.onApproval = dialog.onAllowance = ({pin, confirmedLastTry}) => {
      expect(pin === null || (typeof pin === 'string' && pin !== '' && pin.length <= 256)).toBe(true);
      expect(confirmedLastTry).toBeTypeOf('boolean');
    };
    dialog.attach(port as never);
    port.onMessage.fire(message);
    expect(!dialog.signal.aborted || dialog.signal.reason instanceof CardsignError).toBe(true);
  });
  fc.assert(property, runs(200));
});

test("a host's reply gives a checked value or a clear error", async () => {
  const pin = {tries: 'low', minLength: 4, maxLength: 8, keypad: false};
  const sound = [
    {type: 'update', id: 1, update: {index: 0, signature: 'AAAA'}},
    {type: 'result', id: 1, result: {}},
    {type: 'error', id: 1, error: {reason: 'pin-incorrect', message: 'No.', pin}},
  ];
  const property = fc.asyncProperty(fc.oneof(...sound.map(altered)), async (reply) => {
    const port = fakePort(() => {});
    vi.spyOn(browser.runtime, 'connectNative').mockReturnValueOnce(port as never);
    const connection = new HostConnection();
    const onUpdate = (update) => expect(update).toEqual({index: expect.any(Number), signature: expect.any(String)});
    const signing = connection.call('sign', {} as never, {onUpdate});
    port.onMessage.fire(reply);
    connection.close();
    await signing.catch((error) => expect(error instanceof CardsignError && isReason(error.reason)).toBe(true));
  });
  await fc.assert(property, runs(200));
});
