/* exported signTransfer, enrol, sendRequest, toggleCardEvents */
// A classic script in the manner of 2005, on purpose: it shows that such code runs unchanged.
var crmfObject;

function report(title, detail, tone) {
  document.getElementById('verdict-title').textContent = title;
  document.getElementById('verdict-detail').textContent = detail;
  document.getElementById('verdict').setAttribute('data-tone', tone);
}

function showValue(value) {
  document.getElementById('value').textContent = value;
  document.getElementById('returned').hidden = false;
}

function reportFailure(title, code) {
  report(title, code, code === 'error:userCancel' ? 'plain' : 'bad');
}

function isSupported() {
  if (window.crypto && typeof window.crypto.signText === 'function') return true;
  report('Not supported', 'This site needs Netscape 4.04 or later.', 'bad');
  return false;
}

/** The server's answer if it accepts, and otherwise null. */
function send(action, fields) {
  var request = new XMLHttpRequest();
  var answer;
  try {
    request.open('POST', '/api/' + action, false);
    request.send(JSON.stringify(fields));
    answer = request.status === 200 ? JSON.parse(request.responseText) : {detail: request.responseText};
  } catch (error) {
    answer = {detail: 'The server does not answer (' + error.name + '). Start the demo again.'};
  }
  if (answer.valid) return answer;
  report('Refused by the server', answer.detail, 'bad');
  return null;
}

function signTransfer() {
  if (!isSupported()) return false;
  var text = document.forms.transfer.text.value;
  var signature = window.crypto.signText(text, 'ask');
  showValue(signature);
  if (signature.indexOf('error:') === 0) {
    reportFailure('Not signed', signature);
    return false;
  }
  var answer = send('signed-text', {text: text, signature: signature});
  if (answer) report('Verified by the server', answer.detail, 'good');
  return false;
}

function enrol() {
  if (!isSupported()) return false;
  var name = 'CN="' + document.forms.enrolment.holder.value.replace(/["\\]/g, '\\$&') + '"';
  try {
    crmfObject = window.crypto.generateCRMFRequest(name, null, null, null, 'sendRequest();', 2048, null, 'rsa-sign');
    if (!crmfObject) reportFailure('No key was made', 'error:userCancel');
  } catch (error) {
    reportFailure('No key was made', error.message);
  }
  return false;
}

function sendRequest() {
  showValue(crmfObject.request);
  var answer = send('certificate', {request: crmfObject.request});
  if (!answer) return;
  var failure = window.crypto.importUserCertificates(null, answer.response, false);
  if (failure) reportFailure('The certificate was not stored', failure);
  else report('Certificate stored', answer.detail + ' You can now sign with it, on any page of this demo.', 'good');
}

function onCardEvent(event) {
  var line = document.createElement('li');
  line.textContent = (event.type === 'smartcard-insert' ? 'Inserted: ' : 'Removed: ') + event.tokenName;
  document.getElementById('cards').appendChild(line);
}

function toggleCardEvents(button) {
  if (!isSupported()) return;
  window.crypto.enableSmartCardEvents = !window.crypto.enableSmartCardEvents;
  button.textContent = window.crypto.enableSmartCardEvents ? 'Stop watching' : 'Watch for cards…';
}

document.addEventListener('smartcard-insert', onCardEvent, false);
document.addEventListener('smartcard-remove', onCardEvent, false);
