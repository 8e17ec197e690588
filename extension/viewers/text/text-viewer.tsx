import type {VNode} from 'preact';
import {useLayoutEffect, useMemo, useRef, useState} from 'preact/hooks';
import {decodeText} from '../../../core/text/decode.ts';
import {Notice} from '../../design/notice.tsx';
import {ScrollArea} from '../../design/scroll-area.tsx';
import {Untrusted} from '../../design/untrusted.tsx';
import {t} from '../../i18n/messages.ts';
import {Pager} from '../pager.tsx';
import type {ViewerProps} from '../viewer.ts';
import {findPageWithHidden, splitIntoPages} from './pages.ts';
import './text-viewer.css';

/** Shows the text as it is: markup is not rendered, and JSON is not reformatted. */
export function TextViewer({bytes, charset, labelledBy, onShown}: ViewerProps): VNode {
  const {text, guessed} = useMemo(() => decodeText(bytes, charset), [bytes, charset]);
  const pages = useMemo(() => splitIntoPages(text), [text]);
  // An object, so that asking for the same place twice scrolls twice.
  const [place, setPlace] = useState({page: 0, atHidden: false});
  const [pageWithHidden, setPageWithHidden] = useState<number>();
  const content = useMemo(() => <Untrusted text={pages[place.page] ?? ''} />, [pages, place.page]);
  const sheet = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    void findPageWithHidden(pages).then((page) => {
      setPageWithHidden(page);
      onShown();
    });
  }, [pages]);

  useLayoutEffect(() => {
    if (place.atHidden) sheet.current?.querySelector('mark')?.scrollIntoView({block: 'center'});
  }, [place]);

  return (
    <>
      {text === '' && <Notice tone="warning">{t('documentEmpty')}</Notice>}
      {guessed && <Notice tone="warning">{t('encodingGuessed')}</Notice>}
      {pageWithHidden !== undefined && (
        <Notice
          tone="warning"
          action={
            <button type="button" class="link-button" onClick={() => setPlace({page: pageWithHidden, atHidden: true})}>
              {t('hiddenShowFirst')}
            </button>
          }
        >
          {t('hiddenCharacters')}
        </Notice>
      )}
      <div class="document-sheet" ref={sheet}>
        <ScrollArea key={place.page} labelledBy={labelledBy}>
          <pre class="document-text">{content}</pre>
        </ScrollArea>
      </div>
      {pages.length > 1 && (
        <Pager index={place.page} count={pages.length} onChange={(page) => setPlace({page, atHidden: false})} />
      )}
    </>
  );
}
