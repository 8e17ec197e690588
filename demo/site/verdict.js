/** Fills the page's verdict box. `tone` is 'good', 'bad' or 'plain' once a request has ended. */
export function showVerdict(title, detail, tone) {
  const {dataset} = document.getElementById('verdict');
  document.getElementById('verdict-title').textContent = title;
  document.getElementById('verdict-detail').textContent = detail;
  if (tone) dataset.tone = tone;
  else delete dataset.tone;
}

export function showServerVerdict({valid, detail, code}, title = 'Verified by the server') {
  if (valid) showVerdict(title, detail, 'good');
  else showVerdict('Refused by the server', `${detail} (${code})`, 'bad');
}

export function showFailure(error, title = 'Not signed') {
  const code = error.reason ? ` (${error.name}, ${error.reason})` : '';
  showVerdict(title, error.message + code, error.status === 'Error_Canceled' ? 'plain' : 'bad');
}
