import type {VNode} from 'preact';
import {useLayoutEffect, useRef, useState} from 'preact/hooks';
import type {
  DeleteSiteKey,
  GrantSummary,
  RevokeGrant,
  SiteKeySummary,
  SiteParams,
  SiteSummary,
} from '../../core/messages/own/sites.ts';
import {revealAsText} from '../../core/text/reveal.ts';
import {AnswerRow} from '../card-events/answer-row.tsx';
import {Notice} from '../design/notice.tsx';
import {formatDate} from '../i18n/format.ts';
import {t} from '../i18n/messages.ts';
import {KeyName} from '../keys/key-name.tsx';
import {PURPOSE_WORDS} from '../keys/wording.ts';
import type {Action} from './use-action.ts';
import './site-keys.css';

interface RowProps {
  site: SiteParams;
  action: Action;
}

function GrantRow({grant: {id, label, duration, grantedAt}, site, action}: RowProps & {grant: GrantSummary}): VNode {
  const purpose = t(PURPOSE_WORDS[label.purpose]);
  return (
    <li class="row">
      <div>
        <KeyName name={label.name} tag={purpose} />
        <p class="muted">{duration === 'visit' ? t('grantForVisit') : t('grantUntilRevoked', formatDate(grantedAt))}</p>
      </div>
      <button
        type="button"
        class="link-button"
        aria-label={t('revokeNamed', revealAsText(label.name), purpose, site.origin)}
        onClick={() => action.run<RevokeGrant>('revokeGrant', {site, id})}
      >
        {t('revoke')}
      </button>
    </li>
  );
}

function Confirmation({onConfirm, onCancel}: {onConfirm: () => void; onCancel: () => void}): VNode {
  const cancel = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => cancel.current?.focus(), []);
  return (
    <div class="stack confirmation">
      <Notice tone="warning">{t('deleteKeyWarning')}</Notice>
      <div class="row">
        <button type="button" class="button" onClick={onConfirm}>
          {t('deleteKeyConfirm')}
        </button>
        <button type="button" class="button" ref={cancel} onClick={onCancel}>
          {t('cancel')}
        </button>
      </div>
    </div>
  );
}

function OwnKeyRow({ownKey, site, action}: RowProps & {ownKey: SiteKeySummary}): VNode {
  const {id, name, algorithm, temporary, created} = ownKey;
  const [asking, setAsking] = useState(false);
  const opener = useRef<HTMLButtonElement>(null);

  function cancel(): void {
    setAsking(false);
    opener.current?.focus();
  }

  return (
    <li>
      <div class="row">
        <div>
          <KeyName name={name} tag={t('ownKey')} />
          <p class="muted">
            {temporary ? t('ownKeyTemporary', algorithm) : t('ownKeyMade', algorithm, formatDate(created))}
          </p>
        </div>
        <button
          type="button"
          class="link-button"
          ref={opener}
          aria-label={t('deleteKeyNamed', revealAsText(name), site.origin)}
          aria-expanded={asking}
          onClick={() => setAsking(!asking)}
        >
          {t('deleteKey')}
        </button>
      </div>
      {asking && (
        <Confirmation
          onConfirm={() => action.run<DeleteSiteKey>('deleteSiteKey', {site, id, name})}
          onCancel={cancel}
        />
      )}
    </li>
  );
}

/** The keys that a site was granted and those that it made, and its card events, each with the way to take it away. */
export function SiteKeys({
  summary: {origin, isPrivate, grants, keys, cardEvents},
  action,
}: {
  summary: SiteSummary;
  action: Action;
}): VNode | null {
  const site = {origin, isPrivate};
  if (grants.length + keys.length === 0 && !cardEvents) return null;
  return (
    <ul class="site-keys">
      {cardEvents && <AnswerRow answer={cardEvents} site={site} action={action} />}
      {grants.map((grant) => (
        <GrantRow key={`grant ${grant.id}`} grant={grant} site={site} action={action} />
      ))}
      {keys.map((key) => (
        <OwnKeyRow key={`own ${key.id} ${key.name}`} ownKey={key} site={site} action={action} />
      ))}
    </ul>
  );
}
