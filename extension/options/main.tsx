import {showPage, type Section} from '../own/page.tsx';
import {BlockedSites} from './blocked-sites.tsx';
import {Cards} from './cards.tsx';
import {ManagedSettings} from './managed-settings.tsx';

const SECTIONS: Section[] = [
  {heading: 'cardsHeading', Body: Cards},
  {heading: 'blockedHeading', Body: BlockedSites},
  {heading: 'policyHeading', Body: ManagedSettings},
];

showPage({title: 'settingsTitle', sections: SECTIONS});
