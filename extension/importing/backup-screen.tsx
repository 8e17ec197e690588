import type {VNode} from 'preact';
import {useLayoutEffect, useRef, useState} from 'preact/hooks';
import type {Site} from '../../core/messages/window.ts';
import {Notice} from '../design/notice.tsx';
import {saveFile} from '../design/save-file.ts';
import {SiteHeader} from '../frame/site-header.tsx';
import {t} from '../i18n/messages.ts';

/** Comes after the certificates are stored, so there is nothing left to cancel. */
export function BackupScreen({site, backup, close}: {site: Site; backup: Blob; close: () => void}): VNode {
  const saveButton = useRef<HTMLButtonElement>(null);
  const [isSaved, setSaved] = useState(false);
  useLayoutEffect(() => saveButton.current?.focus(), []);

  function save(): void {
    saveFile(backup, `cardsign-backup-${new Date().toISOString().slice(0, 10)}.p12`);
    setSaved(true);
  }

  return (
    <div class="frame">
      <SiteHeader lead={t('importLead')} site={site} />
      <main class="frame-body">
        <Notice tone="success">{t('backupStored')}</Notice>
        <section class="import-words">
          <h2>{t('backupReady')}</h2>
          <p>{t('backupMeaning')}</p>
          <p>{t('backupOnce')}</p>
        </section>
      </main>
      <footer class="frame-footer">
        <div class="frame-actions">
          <button type="button" class={isSaved ? 'button' : 'button primary'} ref={saveButton} onClick={save}>
            {t('backupSave')}
          </button>
          <button type="button" class={isSaved ? 'button primary' : 'button'} onClick={close}>
            {t(isSaved ? 'backupDone' : 'backupSkip')}
          </button>
        </div>
      </footer>
    </div>
  );
}
