import {showPage, type Section} from '../own/page.tsx';
import {Actions} from './actions.tsx';
import {Cards} from './cards.tsx';
import {ThisSite} from './this-site.tsx';
import './popup.css';

const SECTIONS: Section[] = [
  {heading: 'cardsHeading', Body: Cards},
  {heading: 'siteHeading', Body: ThisSite},
];

showPage({title: 'extensionName', sections: SECTIONS, Footer: Actions});
