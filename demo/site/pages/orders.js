import {post} from '../api.js';
import {showInstallHint, signFormData} from '../cardsign.js';
import {showFailure, showServerVerdict, showVerdict} from '../verdict.js';

const ALGORITHMS = ['RS256', 'ES256', 'ES384', 'ES512'];
const BASE64URL = {alphabet: 'base64url', omitPadding: true};

const byId = (id) => document.getElementById(id);
const form = byId('order');
/** The last signed form, as it was sent. */
let sent;
let isBusy = false;

async function refresh() {
  const {person, orders} = await post('session');
  byId('signed-out').hidden = Boolean(person);
  form.hidden = !person;
  byId('person').textContent = person?.name ?? '';
  byId('tampering').hidden = !person || !sent;
  byId('accepted').hidden = orders.length === 0;
  const lines = orders.map(
    ({item, quantity, attachment}) => `${quantity} × ${item}${attachment ? `, with ${attachment}` : ''}`,
  );
  byId('orders').replaceChildren(
    ...lines.map((textContent) => Object.assign(document.createElement('li'), {textContent})),
  );
}

async function logIn() {
  if (!crypto.authenticate) throw new Error('The Cardsign extension is not installed in this browser.');
  showVerdict('Waiting for you', 'Sign in in the Cardsign window.');
  const {nonce} = await post('login-nonce');
  showServerVerdict(await post('login', await crypto.authenticate(nonce)), 'Signed in');
}

async function logOut() {
  await post('logout');
  sent = undefined;
  showVerdict('Signed out', 'The server has forgotten the session and its orders.', 'plain');
}

async function placeOrder() {
  showVerdict('Waiting for you', 'Read the order in the Cardsign window.');
  const nonce = async () => (await post('nonce')).nonce;
  sent = await signFormData(form, {algorithm: ALGORITHMS, summary: 'Place an example order', nonce});
  showServerVerdict(await post('order', sent), 'Order accepted');
}

async function sendCopy(changes) {
  const copy = new FormData();
  for (const [name, value] of sent) copy.append(name, changes[name] ?? value);
  showServerVerdict(await post('order', copy), 'Order accepted');
}

/** The JWS with another quantity in its payload, and the signature that it had. */
function forge(quantity) {
  const [header, payload, signature] = sent.get('cardsign').split('.');
  const text = new TextDecoder().decode(Uint8Array.fromBase64(payload, BASE64URL));
  const changed = text.replace(JSON.stringify(sent.get('quantity')), JSON.stringify(quantity));
  return [header, new TextEncoder().encode(changed).toBase64(BASE64URL), signature].join('.');
}

async function run(action, failure) {
  if (isBusy) return;
  isBusy = true;
  for (const step of [action, refresh]) await step().catch((error) => showFailure(error, failure));
  isBusy = false;
  // Signing in or out hides the button that was pressed.
  if (action === logIn || action === logOut) byId(form.hidden ? 'login' : 'item').focus();
}

const BUTTONS = {
  login: [logIn, 'Not signed in'],
  logout: [logOut, 'Not signed out'],
  'change-field': [() => sendCopy({quantity: '9000'}), 'Not sent'],
  'change-payload': [() => sendCopy({quantity: '9000', cardsign: forge('9000')}), 'Not sent'],
  replay: [() => sendCopy({}), 'Not sent'],
};
for (const [id, [action, failure]] of Object.entries(BUTTONS)) {
  byId(id).addEventListener('click', () => run(action, failure));
}
form.addEventListener('submit', (event) => {
  event.preventDefault();
  run(placeOrder, 'Not sent');
});

await Promise.all([
  refresh().catch((error) => showFailure(error, 'No session')),
  showInstallHint(byId('install-hint')),
]);
