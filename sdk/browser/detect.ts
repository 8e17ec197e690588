import type {CardsignCrypto} from './types/crypto.ts';

/** For the person at the page, so in the words of the extension's own windows. */
export const HINTS = {
  'insecure-context': 'Signing with a card needs a secure connection. Open this page at its https:// address.',
  'extension-missing':
    'To sign with your card, you need the Cardsign extension for Chrome or Firefox, and the Cardsign card program. ' +
    'Install both, or ask your IT support, then reload this page.',
  'host-missing':
    'The Cardsign card program is not installed. It connects your browser to your card. ' +
    'Install it, or ask your IT support.',
  'host-outdated': 'The Cardsign card program needs an update. Install the newest version, or ask your IT support.',
  unavailable: 'Cardsign cannot be used on this page. Reload it, and if that does not help, ask your IT support.',
} as const;

export type Obstacle = keyof typeof HINTS;

export type Detection =
  | {state: 'ready'; version: string; hint?: undefined}
  | {state: Obstacle; version?: string; hint: string; cause?: unknown};

/** What is known without asking the extension. On a server, the extension is missing. */
export function pageObstacle(): 'insecure-context' | 'extension-missing' | undefined {
  const scope: {isSecureContext?: boolean; crypto?: Partial<CardsignCrypto>} = globalThis;
  if (scope.isSecureContext === false) return 'insecure-context';
  return scope.crypto?.signData ? undefined : 'extension-missing';
}

/** Whether this page can ask for a signature. It opens no window, says nothing of cards and never rejects. */
export async function detect(): Promise<Detection> {
  const obstacle = pageObstacle();
  if (obstacle) return {state: obstacle, hint: HINTS[obstacle]};
  try {
    const {version, host} = await crypto.getSigningStatus();
    if (host === 'ready') return {state: 'ready', version};
    return {state: `host-${host}`, version, hint: HINTS[`host-${host}`]};
  } catch (cause) {
    return {state: 'unavailable', hint: HINTS.unavailable, cause};
  }
}
