import browser from 'webextension-polyfill';
import type batch from '../_locales/en/batch.json';
import type cardEvents from '../_locales/en/card-events.json';
import type chooser from '../_locales/en/chooser.json';
import type common from '../_locales/en/common.json';
import type documents from '../_locales/en/document.json';
import type enrolment from '../_locales/en/enrolment.json';
import type importing from '../_locales/en/importing.json';
import type keys from '../_locales/en/keys.json';
import type login from '../_locales/en/login.json';
import type namedKey from '../_locales/en/named-key.json';
import type pdf from '../_locales/en/pdf.json';
import type pendingKeys from '../_locales/en/pending-keys.json';
import type pin from '../_locales/en/pin.json';
import type readiness from '../_locales/en/readiness.json';
import type settings from '../_locales/en/settings.json';
import type setup from '../_locales/en/setup.json';
import type signText from '../_locales/en/sign-text.json';
import type sites from '../_locales/en/sites.json';
import type viewers from '../_locales/en/viewers.json';

export type MessageKey = keyof (typeof batch &
  typeof cardEvents &
  typeof chooser &
  typeof common &
  typeof documents &
  typeof enrolment &
  typeof importing &
  typeof keys &
  typeof login &
  typeof namedKey &
  typeof pdf &
  typeof pendingKeys &
  typeof pin &
  typeof readiness &
  typeof settings &
  typeof setup &
  typeof signText &
  typeof sites &
  typeof viewers);

/** Text from a page or a certificate that will be seen belongs in `<Untrusted>`, not in a substitution. */
export function t(key: MessageKey, ...substitutions: (string | number)[]): string {
  return browser.i18n.getMessage(key, substitutions.map(String));
}
