import type {VNode} from 'preact';
import {Frame} from '../frame/frame.tsx';
import {formatSize} from '../i18n/format.ts';
import {t} from '../i18n/messages.ts';
import {Loading} from '../viewers/lazy-viewer.tsx';
import type {ScreenProps} from './screen-props.ts';
import '../viewers/document-view.css';

/** Stands in while large data is read and checked. Nothing can be approved here. */
export function ReadingScreen({prompt, send}: ScreenProps<'reading'>): VNode {
  return (
    <Frame
      title={t('signTitle')}
      lead={t('signLead')}
      site={prompt.site}
      send={send}
      approve={{label: t('sign'), enabled: false, run: () => undefined}}
    >
      <section class="document">
        <div class="document-title">
          <h2 class="heading">{t('documentHeading')}</h2>
          <span class="muted">{formatSize(prompt.size)}</span>
        </div>
        <Loading />
      </section>
    </Frame>
  );
}
