/** Calls the demo's server. */
export async function post(name, body = {}) {
  const response = await fetch(`/api/${name}`, {method: 'POST', body: JSON.stringify(body)}).catch(() => {
    throw new Error('The demo’s server does not answer. Start the demo again.');
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}
