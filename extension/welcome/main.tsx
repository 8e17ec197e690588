import type {VNode} from 'preact';
import {t} from '../i18n/messages.ts';
import {showPage} from '../own/page.tsx';
import {TEST_HASH} from './errand.ts';
import {Setup} from './setup.tsx';
import {TestSignatureSection} from './test-signature.tsx';

const cameToTest = location.hash === TEST_HASH;
// Reloading or restoring the tab must not ask for a signature again.
history.replaceState(null, '', location.pathname);

showPage({
  title: cameToTest ? 'testTitle' : 'welcomeTitle',
  lead: cameToTest ? undefined : 'welcomeLead',
  sections: [
    {heading: 'setupHeading', Body: (): VNode => <Setup atOnce={cameToTest} />},
    {heading: 'testHeading', Body: (): VNode => <TestSignatureSection atOnce={cameToTest} />},
  ],
  Footer: (): VNode => <p class="muted">{t('welcomeLater')}</p>,
});
