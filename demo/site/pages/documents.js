import {samplePdf} from '../sample-pdf.js';
import {showFailure, showVerdict} from '../verdict.js';

const signedPdf = (name) => `${name.replace(/\.pdf$/i, '')}-signed.pdf`;
const KINDS = {
  stamped: {options: {format: 'pades', appearance: {page: 1, rect: [36, 36, 220, 60]}}, rename: signedPdf},
  plain: {options: {format: 'pades'}, rename: signedPdf},
  detached: {options: {format: 'cms'}, rename: (name) => `${name}.p7s`},
  attached: {options: {format: 'cms', detached: false}, rename: (name) => `${name}.p7m`},
};

const byId = (id) => document.getElementById(id);
const [form, drop, picker, kind, reason] = ['request', 'drop', 'file', 'kind', 'reason'].map(byId);
const [button, download] = ['sign', 'download'].map(byId);
let file;
let isWaiting = false;

function optionsOf() {
  const {options} = KINDS[kind.value];
  const given = options.format === 'pades' && reason.value ? {reason: reason.value} : {};
  return {...options, ...given, algorithm: ['RS256', 'ES256', 'ES384', 'ES512']};
}

function showRequest() {
  const options = optionsOf();
  const lines = Object.entries(options).map(([name, value]) => `  ${name}: ${JSON.stringify(value)},\n`);
  byId('call').textContent = `const blob = await crypto.signDocument(file, {\n${lines.join('')}});`;
  reason.disabled = options.format !== 'pades';
  button.disabled = !file || isWaiting;
}

function choose(chosen) {
  if (!chosen) return;
  file = chosen;
  byId('chosen').textContent = `${file.name} · ${Math.ceil(file.size / 1000).toLocaleString('en')} kB`;
  showRequest();
}

async function sign() {
  if (!crypto.signDocument) throw new Error('The Cardsign extension is not installed in this browser.');
  const name = KINDS[kind.value].rename(file.name);
  const options = optionsOf();
  // The browser knows no type for some files. Cardsign then says that it cannot show them.
  const mediaType = options.format === 'cms' ? file.type || 'application/octet-stream' : undefined;
  const blob = await crypto.signDocument(file, {...options, mediaType});

  URL.revokeObjectURL(download.href);
  Object.assign(download, {href: URL.createObjectURL(blob), download: name, textContent: `Download ${name}`});
  download.hidden = false;
  showVerdict('Signed', 'Other programs will not trust the test credential, whose issuer they do not know.', 'good');
}

// On the whole page, since the browser would leave it to open a file that is dropped beside the box.
document.addEventListener('dragover', (event) => {
  event.preventDefault();
  drop.classList.add('over');
});
document.addEventListener('dragleave', () => drop.classList.remove('over'));
document.addEventListener('drop', (event) => {
  event.preventDefault();
  drop.classList.remove('over');
  choose(event.dataTransfer.files[0]);
});
byId('browse').addEventListener('click', () => picker.click());
byId('sample').addEventListener('click', () => choose(samplePdf()));
picker.addEventListener('change', () => {
  choose(picker.files[0]);
  // Or the same file could not be chosen again, after it was edited.
  picker.value = '';
});
form.addEventListener('input', showRequest);
form.addEventListener('submit', async (event) => {
  event.preventDefault();
  isWaiting = download.hidden = true;
  showRequest();
  showVerdict('Waiting for you', 'Read the document in the Cardsign window.');
  await sign().catch(showFailure);
  isWaiting = false;
  showRequest();
  (download.hidden ? button : download).focus();
});

showRequest();
