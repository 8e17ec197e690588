/** Compiled by ../browser-types.test.ts, and never run. */
import {
  detect,
  signForm,
  signFormData,
  type LoginToken,
  type NamedKey,
  type SigningError,
  type SignTextResult,
} from '../../../../sdk/browser/index.ts';

/** Unlike an assignment, this fails for `any`. */
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Expected>(): <Actual>(
  value: Actual,
  ...same: Same<Actual, Expected> extends true ? [] : [never]
) => void;
declare const form: HTMLFormElement;
declare const file: File;
const algorithm = ['ES256', 'RS256'] as const;

// @ts-expect-error The check itself can fail.
is<string>()(JSON.parse(''));

is<string>()(await crypto.signData('a', {algorithm, mediaType: 'text/plain', nonce: 'n', serialization: 'json'}));
is<string>()(await window.crypto.signData(new Uint8Array(1), 'text/plain', null, 'rs256', 'CN=A', new ArrayBuffer(1)));
await crypto.signData(file, {algorithm: {name: 'ECDSA', params: {hash: {name: 'SHA-256'}}}});
// @ts-expect-error There is no default algorithm.
await crypto.signData('a', {mediaType: 'text/plain'});
// @ts-expect-error An object is not data.
await crypto.signData({a: 1}, {algorithm});

is<Blob>()(await crypto.signDocument(file, {algorithm, format: 'pades', appearance: {page: 1, rect: [0, 0, 9, 9]}}));
await crypto.signDocument(file, {algorithm, format: 'cms', detached: false});
// @ts-expect-error A JWS comes from signData.
await crypto.signDocument(file, {algorithm, format: 'jws'});
// @ts-expect-error Only a PDF has fields.
await crypto.signDocument(file, {algorithm, format: 'cms', field: 'Approver'});

is<(string | Blob)[]>()(
  await crypto.signBatch(
    [
      {data: file, format: 'pades'},
      {data: 'a', format: 'jws'},
    ],
    {algorithm},
  ),
);
await crypto.signBatch([{data: file}], {algorithm, format: 'cms'});
// @ts-expect-error Neither the item nor the batch has a format.
await crypto.signBatch([{data: file}], {algorithm});
// @ts-expect-error The key is chosen for the whole batch.
await crypto.signBatch([{data: file, format: 'cms', key: 'id'}], {algorithm});

is<LoginToken>()(await crypto.authenticate('nonce', {issuers: ['CN=A'], signal: AbortSignal.abort()}));
is<'ready' | 'missing' | 'outdated'>()((await crypto.getSigningStatus()).host);

const key = await crypto.keys.generateKey('k', {name: 'ECDSA', namedCurve: 'P-256'}, false, ['sign'], {
  temporary: true,
});
is<NamedKey>()(key);
is<boolean>()(crypto.supports('ES256', key));
is<string | undefined>()(key.algorithm.namedCurve);
is<string | null>()(await key.attributes.getItem('uid'));
is<NamedKey | null>()(await crypto.keys.get(structuredClone(key)));
is<NamedKey[]>()(
  await crypto.queryKey({algorithm: 'RSA', id: ['urn:*'], certificate: {issuer: ['CN=A']}}, {prompt: true}),
);
await crypto.getKeysByName({name: 'k', oncomplete: (keys) => is<NamedKey[]>()(keys)});
await crypto.keys.importKey('k', 'jwk', {kty: 'oct', k: 'AA'}, 'HS256', false, ['sign']);
const hkdf = {name: 'HKDF', hash: 'SHA-256', salt: new Uint8Array(), info: new Uint8Array()};
await crypto.keys.deriveKey('k', hkdf, key, {name: 'AES-GCM', length: 256}, false, ['encrypt']);
await crypto.subtle.sign({name: 'ECDSA', hash: 'SHA-256'}, key, new Uint8Array());
await crypto.signData(file, {algorithm, key});
// @ts-expect-error An unknown criterion.
await crypto.queryKey({reader: 'any'});
// @ts-expect-error Raw key data is bytes.
await crypto.keys.importKey('k', 'raw', {kty: 'oct'}, 'HS256', false, ['sign']);
// @ts-expect-error A key cannot be changed.
key.name = 'other';

const stream = crypto.stream.encrypt({name: 'AES-GCM', iv: new Uint8Array(12)}, key);
stream.addEventListener('progress', ({loaded}) => is<number>()(loaded));
await stream.processData('text');
is<ArrayBuffer>()(await stream.complete());
is<boolean>()(await crypto.stream.verify('ES256', key, new Uint8Array()).complete());
is<ArrayBuffer | null>()(crypto.stream.digest('SHA-256').result);

is<SignTextResult>()(crypto.signText('a', 'ask', 'CN=A', 'CN=B'));
is<SignTextResult>()(await crypto.signTextAsync('a', 'auto'));
const crmf = crypto.generateCRMFRequest('CN=A', null, null, null, 'done()', 2048, null, 'rsa-ex', 256, null, 'ec-sign');
is<string | undefined>()(crmf?.request);
await crypto.importUserCertificatesAsync(null, 'response', false);
crypto.enableSmartCardEvents = true;
document.addEventListener('smartcard-insert', ({tokenName}) => is<string>()(tokenName));
is<string>()(await crypto.requestCertificate({subject: 'CN=A', algorithm: 'ES256', keyUsage: ['digitalSignature']}));
// @ts-expect-error The mode is required.
crypto.signText('a');
// @ts-expect-error DSA is refused.
crypto.generateCRMFRequest('CN=A', null, null, null, null, 1024, null, 'dsa-sign');

const detection = await detect();
if (detection.state === 'ready') is<string>()(detection.version);
else is<string>()(detection.hint);
is<() => void>()(signForm(form, {algorithm, nonce: async () => 'n', helpUrl: '/help'}));
form.onsubmit = async ({submitter}) => is<FormData>()(await signFormData(form, {algorithm}, submitter));
form.addEventListener('cardsign-error', ({detail}) => is<SigningError>()(detail));
// @ts-expect-error The format of a signed form is fixed.
signForm(form, {algorithm, detached: true});
// @ts-expect-error No such reason.
export const reason: SigningError['reason'] = 'cancelled';
