import {showPage, type Section} from '../own/page.tsx';
import {Cards} from './cards.tsx';
import {History} from './history.tsx';
import {ManagedSettings} from './managed-settings.tsx';
import {OlderSites} from './older-sites.tsx';
import {PendingKeys} from './pending/pending-keys.tsx';
import {Sites} from './sites.tsx';

const SECTIONS: Section[] = [
  {heading: 'cardsHeading', Body: Cards},
  {heading: 'waitingHeading', Body: PendingKeys},
  {heading: 'sitesHeading', Body: Sites},
  {heading: 'legacyHeading', Body: OlderSites},
  {heading: 'historyHeading', Body: History},
  {heading: 'policyHeading', Body: ManagedSettings},
];

showPage({title: 'settingsTitle', sections: SECTIONS});
