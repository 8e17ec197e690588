import {post} from '../api.js';
import {base64url, decodeJwt, jwtVerify, SignJWT} from '../jose.js';
import {showFailure, showServerVerdict, showVerdict} from '../verdict.js';

const KEY_NAME = 'demo-device';
const byId = (id) => document.getElementById(id);
let siteKey, cardKey;

async function factsOf(key) {
  const {name, namedCurve, modulusLength} = key.algorithm;
  const names = await key.attributes.keys();
  return [
    ['Name', key.name],
    ['Id', key.id],
    ['Algorithm', `${name}, ${namedCurve ?? `${modulusLength} bits`}`],
    ...(await Promise.all(names.map(async (name) => [`Attribute “${name}”`, await key.attributes.getItem(name)]))),
  ];
}

async function showKey(list, key) {
  const element = (tag, textContent) => Object.assign(document.createElement(tag), {textContent});
  const facts = key ? await factsOf(key) : [];
  byId(list).replaceChildren(...facts.flatMap(([term, value]) => [element('dt', term), element('dd', value)]));
}

/** Asks again after each action, since the person can revoke a key at any time. */
async function refresh() {
  [siteKey] = await crypto.queryKey({name: KEY_NAME}, {prompt: false});
  if (cardKey) [cardKey] = await crypto.queryKey({id: cardKey.id}, {prompt: false});
  await Promise.all([showKey('site-key', siteKey), showKey('card-key', cardKey)]);
  const shown = {create: !siteKey, 'site-sign': siteKey, remove: siteKey, choose: !cardKey, 'card-sign': cardKey};
  for (const [id, isShown] of Object.entries(shown)) byId(id).hidden = !isShown;
}

async function signJwt(key, header) {
  const jwt = await new SignJWT({order: 1042, example: true})
    .setProtectedHeader({...header, kid: key.id, origin: location.origin})
    .setAudience(location.origin)
    .setIssuedAt()
    .setExpirationTime('5m')
    .sign(key);
  byId('claims').textContent = JSON.stringify(decodeJwt(jwt), null, 2);
  byId('jwt').textContent = jwt;
  byId('token').hidden = false;
  return jwt;
}

const ACTIONS = {
  async create() {
    await crypto.keys.generateKey(KEY_NAME, {name: 'ECDSA', namedCurve: 'P-256'}, false, ['sign', 'verify'], {
      attributes: {signatures: '0'},
      readOnlyAttributes: {created: new Date().toLocaleString()},
    });
    showVerdict('Key created', 'Reload the page, and it is still here.', 'good');
  },
  async 'site-sign'() {
    await jwtVerify(await signJwt(siteKey, {alg: 'ES256'}), siteKey.publicKey);
    await siteKey.attributes.setItem('signatures', `${Number(await siteKey.attributes.getItem('signatures')) + 1}`);
    showVerdict('Verified in this page', 'jose checked the JWT against the key’s public half.', 'good');
  },
  async remove() {
    await crypto.keys.removeKey(siteKey);
    showVerdict('Key deleted', 'Its attributes went with it.', 'plain');
  },
  async choose() {
    showVerdict('Waiting for you', 'Choose a key in the Cardsign window.');
    const keys = await crypto.queryKey({algorithm: byId('algorithm').value, operation: 'sign'}, {prompt: true});
    cardKey = keys.find(({certificates}) => certificates.length > 0);
    if (cardKey) showVerdict('Key granted', 'You can take it back in Cardsign’s options.', 'good');
    else showVerdict('No key', 'There is no such card, or you declined. The site cannot tell which.', 'plain');
  },
  async 'card-sign'() {
    showVerdict('Waiting for you', 'Read the request in the Cardsign window.');
    const {nonce} = await post('nonce');
    const x5c = cardKey.certificates.map((der) => new Uint8Array(der).toBase64());
    const iat = Math.floor(Date.now() / 1000);
    const jws = await signJwt(cardKey, {alg: byId('algorithm').value, x5c, nonce, iat});
    const data = new TextDecoder().decode(base64url.decode(jws.split('.')[1]));
    showServerVerdict(await post('verify', {jws, data}));
  },
};

async function run(action) {
  const controls = document.querySelectorAll('button, select');
  for (const control of controls) control.disabled = true;
  byId('token').hidden = true;
  for (const step of [action, refresh]) await step().catch((error) => showFailure(error, 'Not done'));
  for (const control of controls) control.disabled = false;
}

for (const [id, action] of Object.entries(ACTIONS)) {
  byId(id).addEventListener('click', async ({target}) => {
    await run(action);
    (target.hidden ? target.parentElement.querySelector('button:not([hidden])') : target).focus();
  });
}
byId('algorithm').addEventListener('change', () => {
  cardKey = undefined;
  refresh().catch((error) => showFailure(error, 'Not done'));
});

if (crypto.keys) await run(async () => {});
else showVerdict('No extension', 'The Cardsign extension is not installed in this browser.', 'bad');
