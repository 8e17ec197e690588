import browser from 'webextension-polyfill';
import {CONSENT_PAGE, type Prompt} from '../../core/messages/window.ts';
import {parseMediaType} from '../../core/text/media-type.ts';

const WIDTH = 520;
const HEIGHT = 760;
/** These have no document to show. */
const SHORT_HEIGHTS: Partial<Record<Prompt['kind'], number>> = {login: 600, challenge: 600, 'card-events': 540};
/** A page at a size that can be read, with the keys beside it. */
const PDF_WIDTH = 1160;
const PDF_MOST_HEIGHT = 1100;

interface Bounds {
  left: number;
  top: number;
  width: number;
  height: number;
}

function leastHeight({kind}: Prompt): number {
  return SHORT_HEIGHTS[kind] ?? HEIGHT;
}

function showsPdf(prompt: Prompt): boolean {
  const documents = 'documents' in prompt ? prompt.documents : 'document' in prompt ? [prompt.document] : [];
  const mediaTypes = prompt.kind === 'reading' ? prompt.mediaTypes : documents.map(({mediaType}) => mediaType);
  return mediaTypes.some((mediaType) => parseMediaType(mediaType).essence === 'application/pdf');
}

/** The window that asks is all that a background knows of the screen, so a PDF's grows no larger than that. */
async function boundsOver(windowId: number, prompt: Prompt): Promise<Bounds> {
  const {left = 0, top = 0, width: across = WIDTH, height: down = HEIGHT} = await browser.windows.get(windowId);
  const [mostWidth, mostHeight] = showsPdf(prompt) ? [PDF_WIDTH, PDF_MOST_HEIGHT] : [WIDTH, leastHeight(prompt)];
  const width = Math.max(WIDTH, Math.min(mostWidth, across));
  const height = Math.max(leastHeight(prompt), Math.min(mostHeight, down));
  return {
    left: Math.round(left + (across - width) / 2),
    top: Math.round(top + Math.max(0, (down - height) / 2)),
    width,
    height,
  };
}

/** Opens the consent page over the window that asks, and resolves to the id of its tab. */
export async function openPopup(
  ticket: string,
  prompt: Prompt,
  overWindowId = browser.windows.WINDOW_ID_CURRENT as number,
): Promise<number | undefined> {
  const popup = {
    url: `${browser.runtime.getURL(CONSENT_PAGE)}#${ticket}`,
    type: 'popup',
    focused: true,
    width: WIDTH,
    height: leastHeight(prompt),
  } as const;
  try {
    return (await browser.windows.create({...popup, ...(await boundsOver(overWindowId, prompt))})).tabs?.[0]?.id;
  } catch {
    // Chromium refuses a place that is mostly off the screen.
    return (await browser.windows.create(popup)).tabs?.[0]?.id;
  }
}
