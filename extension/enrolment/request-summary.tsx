import type {VNode} from 'preact';
import type {ShownEnrolment, ShownKey} from '../../core/messages/enrolment.ts';
import {t, type MessageKey} from '../i18n/messages.ts';
import {Claims} from './claims.tsx';

const PART_WORDS: Partial<Record<string, MessageKey>> = {
  CN: 'enrolPartName',
  O: 'enrolPartOrganization',
  OU: 'enrolPartUnit',
  C: 'enrolPartCountry',
  ST: 'enrolPartState',
  L: 'enrolPartPlace',
  E: 'detailEmail',
  emailAddress: 'detailEmail',
};

const USAGE_WORDS: Partial<Record<string, MessageKey>> = {
  digitalSignature: 'enrolUsageSign',
  nonRepudiation: 'enrolUsageBind',
  keyEncipherment: 'enrolUsageEncrypt',
  dataEncipherment: 'enrolUsageEncrypt',
  keyAgreement: 'enrolUsageEncrypt',
};

function wordsFor(table: Partial<Record<string, MessageKey>>, name: string): string {
  const words = table[name];
  return words ? t(words) : name;
}

function KeyLine({shown: {keyType, keyUsage, isEscrowed}}: {shown: ShownKey}): VNode {
  const uses = new Set(keyUsage.map((bit) => wordsFor(USAGE_WORDS, bit)));
  return (
    <li>
      {t('enrolKeyFor', keyType, [...uses].join(', '))}
      {isEscrowed && <strong class="enrol-escrowed">{t('enrolKeyEscrowed')}</strong>}
    </li>
  );
}

/** The name and the keys that go into the request. `renewedType` is that of the key chosen in place of a new one. */
export function RequestSummary({enrolment, renewedType}: {enrolment: ShownEnrolment; renewedType?: string}): VNode {
  const {unverifiedSubject, keys} = enrolment;
  return (
    <>
      {unverifiedSubject.length > 0 ? (
        <Claims
          heading={t('enrolSubject')}
          rows={unverifiedSubject.map(({type, value}) => [wordsFor(PART_WORDS, type), value])}
        />
      ) : (
        <p>{t('enrolNoSubject')}</p>
      )}
      <section>
        <h2 class="heading">{t(keys.length > 1 ? 'enrolKeys' : 'enrolKey')}</h2>
        <ul class="enrol-keys">
          {keys.map((key, index) => (
            <KeyLine key={index} shown={{...key, keyType: renewedType ?? key.keyType}} />
          ))}
        </ul>
      </section>
    </>
  );
}
