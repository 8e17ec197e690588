import {post} from '../api.js';
import {showFailure, showServerVerdict, showVerdict} from '../verdict.js';

const SUMMARY = 'Approve an example purchase order';
const drafts = {
  'text/plain':
    'I approve purchase order 1042:\n\n  12 smart card readers at $18.50 each\n  Total: $222.00\n\nThis is an example and binds no one.',
  'application/json': JSON.stringify(
    {order: 1042, item: 'Smart card reader', quantity: 12, total: '222.00 USD', example: true},
    null,
    2,
  ),
};

const byId = (id) => document.getElementById(id);
const [form, mediaType, algorithm, data, button] = ['request', 'media-type', 'algorithm', 'data', 'sign'].map(byId);

function showRequest() {
  data.value = drafts[mediaType.value];
  byId('call').textContent = `const jws = await crypto.signData(data, {
  mediaType: '${mediaType.value}',
  algorithm: '${algorithm.value}',
  summary: '${SUMMARY}',
  nonce, // from the server, used once
});`;
}

function decodeHeader(jws) {
  const header = JSON.parse(
    new TextDecoder().decode(Uint8Array.fromBase64(jws.split('.')[0], {alphabet: 'base64url'})),
  );
  const x5c = header.x5c?.map((certificate) => `${certificate.slice(0, 32)}…`);
  return JSON.stringify({...header, x5c}, null, 2);
}

async function sign() {
  if (!crypto.signData) throw new Error('The Cardsign extension is not installed in this browser.');
  const text = data.value;
  const {nonce} = await post('nonce');
  const jws = await crypto.signData(text, {
    mediaType: mediaType.value,
    algorithm: algorithm.value,
    summary: SUMMARY,
    nonce,
  });
  byId('jws').textContent = jws;
  byId('header').textContent = decodeHeader(jws);
  byId('signature').hidden = false;

  showServerVerdict(await post('verify', {jws, data: text}));
}

data.addEventListener('input', () => (drafts[mediaType.value] = data.value));
for (const select of [mediaType, algorithm]) select.addEventListener('change', showRequest);
form.addEventListener('submit', async (event) => {
  event.preventDefault();
  button.disabled = true;
  byId('signature').hidden = true;
  showVerdict('Waiting for you', 'Read the request in the Cardsign window.');
  await sign().catch(showFailure);
  button.disabled = false;
  button.focus();
});

showRequest();
button.disabled = false;
