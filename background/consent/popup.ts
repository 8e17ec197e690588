import browser from 'webextension-polyfill';
import {CONSENT_PAGE} from '../../core/messages/window.ts';

const WIDTH = 520;
const HEIGHT = 760;

async function centreOver(windowId: number): Promise<{left: number; top: number}> {
  const {left = 0, top = 0, width = WIDTH, height = HEIGHT} = await browser.windows.get(windowId);
  return {left: Math.round(left + (width - WIDTH) / 2), top: Math.round(top + Math.max(0, (height - HEIGHT) / 2))};
}

/** Opens the consent page over the window that asks, and resolves to the id of its tab. */
export async function openPopup(
  ticket: string,
  overWindowId = browser.windows.WINDOW_ID_CURRENT as number,
): Promise<number | undefined> {
  const popup = {
    url: `${browser.runtime.getURL(CONSENT_PAGE)}#${ticket}`,
    type: 'popup',
    focused: true,
    width: WIDTH,
    height: HEIGHT,
  } as const;
  try {
    return (await browser.windows.create({...popup, ...(await centreOver(overWindowId))})).tabs?.[0]?.id;
  } catch {
    // Chromium refuses a place that is mostly off the screen.
    return (await browser.windows.create(popup)).tabs?.[0]?.id;
  }
}
