import type {VNode} from 'preact';
import type {Identity} from '../../core/certificates/identity.ts';
import type {KeyOffer} from '../../core/messages/window.ts';
import {Untrusted} from '../design/untrusted.tsx';
import {t, type MessageKey} from '../i18n/messages.ts';
import {isSecret} from './use-choice.ts';

const FIELDS: [keyof Identity, MessageKey][] = [
  ['name', 'learnName'],
  ['email', 'learnEmail'],
  ['edipi', 'learnEdipi'],
  ['upn', 'learnUpn'],
  ['fascN', 'learnFascN'],
  ['cardUuid', 'learnCardUuid'],
];

function consequenceOf(offer: KeyOffer): MessageKey {
  if (isSecret(offer)) return 'learnSecret';
  return offer.key.certificate ? 'learnCertificate' : 'learnPublicKey';
}

/** What the site learns from the picked keys, each fact once. */
export function Disclosure({picked}: {picked: KeyOffer[]}): VNode {
  const identities = picked.flatMap((offer) => offer.identities ?? []);
  const rows: [MessageKey, string[]][] = [
    ...FIELDS.map(([field, name]): [MessageKey, string[]] => [name, identities.flatMap((one) => one[field] ?? [])]),
    ['learnKeyName', picked.flatMap(({key}) => key.label || [])],
  ];
  const consequences: MessageKey[] = picked.length > 0 ? [...new Set(picked.map(consequenceOf))] : ['learnNothing'];
  return (
    <section class="disclosure" aria-labelledby="disclosure" aria-live="polite">
      <h2 class="heading" id="disclosure">
        {t('learnHeading')}
      </h2>
      <dl>
        {rows.map(
          ([name, values]) =>
            values.length > 0 && (
              <div key={name}>
                <dt>{t(name)}</dt>
                {[...new Set(values)].map((value) => (
                  <dd key={value}>
                    <Untrusted text={value} />
                  </dd>
                ))}
              </div>
            ),
        )}
      </dl>
      {consequences.map((words) => (
        <p key={words} class="muted">
          {t(words)}
        </p>
      ))}
    </section>
  );
}
