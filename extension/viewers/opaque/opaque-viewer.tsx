import type {VNode} from 'preact';
import browser from 'webextension-polyfill';
import {toHex} from '../../../core/encoding/base64.ts';
import {sha256} from '../../../core/encoding/digest.ts';
import {Notice} from '../../design/notice.tsx';
import {saveFile} from '../../design/save-file.ts';
import {t} from '../../i18n/messages.ts';
import {Loading} from '../lazy-viewer.tsx';
import {useLoaded} from '../use-loaded.ts';
import type {ViewerProps} from '../viewer.ts';
import {copyName} from './copy-name.ts';
import './opaque-viewer.css';

function saveCopy({data, unverifiedName}: ViewerProps['document']): void {
  saveFile(data, copyName(unverifiedName));
}

/** For a site that may send types that no viewer shows. */
export function OpaqueViewer(props: ViewerProps): VNode {
  const digest = useLoaded(props, async () => toHex(await sha256(props.bytes)));
  if (!digest) return <Loading />;
  return (
    <>
      <Notice tone="warning">{t('opaqueWarning')}</Notice>
      <div class="document-sheet opaque">
        <dl>
          <dt>{t('opaqueSize')}</dt>
          <dd>{t('opaqueBytes', props.bytes.length.toLocaleString(browser.i18n.getUILanguage()))}</dd>
          <dt>{t('opaqueDigest')}</dt>
          <dd>
            <code>{digest}</code>
          </dd>
        </dl>
        <button type="button" class="button" onClick={() => saveCopy(props.document)}>
          {t('opaqueSave')}
        </button>
      </div>
    </>
  );
}
