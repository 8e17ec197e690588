import type {CardsState} from '../../core/messages/own/cards.ts';
import type {IconName} from '../design/icon.tsx';
import type {MessageKey} from '../i18n/messages.ts';

/** How one link from the browser to a signature stands, and what mends it. */
export interface Check {
  icon: IconName;
  title: MessageKey;
  body?: MessageKey;
  command?: string;
}

export const STARTING: CardsState = {host: 'starting', cards: [], problems: [], complete: false};

const HOST_CHECKS: Record<CardsState['host'], Check> = {
  starting: {icon: 'spinner', title: 'checkHostStarting'},
  ready: {icon: 'check', title: 'checkHostReady'},
  missing: {icon: 'warning', title: 'hostMissingTitle', body: 'checkHostMissing', command: 'cardsign install'},
  outdated: {icon: 'warning', title: 'hostOutdatedTitle', body: 'checkHostOutdated', command: 'cardsign install'},
};

export function checkHost({host}: CardsState): Check {
  return HOST_CHECKS[host];
}

export function checkCard({host, cards, complete}: CardsState): Check {
  if (host !== 'ready') return {icon: 'waiting', title: 'checkCardWaiting'};
  if (cards.some(({kind}) => kind === 'card')) return {icon: 'check', title: 'checkCardFound'};
  if (!complete) return {icon: 'spinner', title: 'searchingTitle'};
  if (cards.length > 0) return {icon: 'check', title: 'checkCardSoftware', body: 'checkCardSoftwareBody'};
  return {icon: 'card', title: 'noCardTitle', body: 'checkCardNone', command: 'cardsign doctor'};
}

export function checkCertificate({cards}: CardsState): Check {
  if (cards.length === 0) return {icon: 'waiting', title: 'checkCertificateWaiting'};
  const usable = cards.filter(({offers}) => offers.some(({unsuitable}) => !unsuitable));
  if (usable.length === 0) return {icon: 'warning', title: 'noUsableKeyTitle', body: 'checkCertificateNone'};
  if (usable.some(({pin}) => pin.tries !== 'locked')) return {icon: 'check', title: 'checkCertificateReady'};
  const isCard = usable.some(({kind}) => kind === 'card');
  return {icon: 'warning', title: 'cardLocked', body: isCard ? 'lockedCard' : 'lockedSoftware'};
}
