/** Long enough for the person to choose a folder. */
const LINK_LIFE_MS = 600_000;

export function saveFile(data: Blob, name: string): void {
  // Under its own type the browser might open it, as a page of the extension.
  const href = URL.createObjectURL(data.slice(0, data.size, 'application/octet-stream'));
  Object.assign(document.createElement('a'), {href, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(href), LINK_LIFE_MS);
}
