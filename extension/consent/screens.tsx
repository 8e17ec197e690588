import type {FunctionComponent, VNode} from 'preact';
import type {Prompt} from '../../core/messages/window.ts';
import {BatchScreen} from '../batch/batch-screen.tsx';
import {CardEventsScreen} from '../card-events/card-events-screen.tsx';
import {ChooserScreen} from '../chooser/chooser-screen.tsx';
import {EnrolScreen} from '../enrolment/enrol-screen.tsx';
import {ChallengeScreen} from '../importing/challenge-screen.tsx';
import {ImportScreen} from '../importing/import-screen.tsx';
import {LoginScreen} from '../login/login-screen.tsx';
import {DecryptScreen} from './named-key/decrypt-screen.tsx';
import {SignAsIsScreen} from './named-key/sign-as-is-screen.tsx';
import {SiteKeyScreen} from './named-key/site-key-screen.tsx';
import {ReadingScreen} from './reading-screen.tsx';
import type {ScreenProps} from './screen-props.ts';
import {SignScreen} from './sign-screen.tsx';

const SCREENS: {[Kind in Prompt['kind']]: FunctionComponent<ScreenProps<Kind>>} = {
  reading: ReadingScreen,
  sign: SignScreen,
  'sign-batch': BatchScreen,
  choose: ChooserScreen,
  'sign-as-is': SignAsIsScreen,
  'sign-with-site-key': SiteKeyScreen,
  decrypt: DecryptScreen,
  login: LoginScreen,
  import: ImportScreen,
  challenge: ChallengeScreen,
  enrol: EnrolScreen,
  'card-events': CardEventsScreen,
};

export function Screen<Kind extends Prompt['kind']>(props: ScreenProps<Kind>): VNode {
  const Chosen: FunctionComponent<ScreenProps<Kind>> = SCREENS[props.prompt.kind];
  return <Chosen {...props} />;
}
