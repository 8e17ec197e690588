import {detect, type Detection} from './detect.ts';

export interface HintOptions {
  /** The site's own page on how its people get Cardsign. The hint links to it. */
  helpUrl?: string;
}

/** A paragraph without styles of its own, so that it looks like the site. */
export function createNotice(text: string, {helpUrl}: HintOptions): HTMLElement {
  const notice = Object.assign(document.createElement('p'), {className: 'cardsign-notice', textContent: text});
  notice.setAttribute('role', 'alert');
  if (helpUrl) notice.append(' ', Object.assign(document.createElement('a'), {href: helpUrl, textContent: 'Get help'}));
  return notice;
}

/** Fills `container` with what the person must install, or empties it if all is ready. */
export async function showInstallHint(container: Element, options: HintOptions = {}): Promise<Detection> {
  const detection = await detect();
  container.replaceChildren(...(detection.hint ? [createNotice(detection.hint, options)] : []));
  return detection;
}
