/** Calls the demo's server with a FormData, or with anything else as JSON. */
export async function post(name, data = {}) {
  const body = data instanceof FormData ? data : JSON.stringify(data);
  const response = await fetch(`/api/${name}`, {method: 'POST', body}).catch(() => {
    throw new Error('The demo’s server does not answer. Start the demo again.');
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}
