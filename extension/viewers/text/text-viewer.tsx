import type {VNode} from 'preact';
import {useLayoutEffect, useMemo, useRef, useState} from 'preact/hooks';
import type {NoTable} from '../../../core/documents/tables/fields.ts';
import {parseMediaType} from '../../../core/text/media-type.ts';
import {Notice} from '../../design/notice.tsx';
import {ScrollArea} from '../../design/scroll-area.tsx';
import {t, type MessageKey} from '../../i18n/messages.ts';
import {Loading} from '../lazy-viewer.tsx';
import {Pager} from '../pager.tsx';
import {useLoaded} from '../use-loaded.ts';
import {ViewSwitch} from '../view-switch.tsx';
import type {ViewerProps} from '../viewer.ts';
import {readText, type Reading} from './read.tsx';
import type {Tabulate} from './sheet.ts';
import './text-viewer.css';

const VIEWS = ['viewTable', 'viewText'] as const;

const MARKS = [
  {name: 'hidden', warning: 'hiddenCharacters', selector: '.hidden-character'},
  {name: 'repeated', warning: 'repeatedNames', selector: '.repeated-name'},
] as const;

const NO_TABLE: Record<NoTable, MessageKey> = {
  'too-large': 'tableTooLarge',
  'too-deep': 'tableTooDeep',
  irregular: 'tableIrregular',
};

interface Place {
  view: (typeof VIEWS)[number];
  page: number;
  /** Finds the mark to scroll to. */
  selector?: string;
}

function Sheets({reading, labelledBy}: {reading: Reading; labelledBy: string}): VNode {
  const {text, table, noTable, isEmpty, guessed} = reading;
  // An object, so that asking for the same place twice scrolls twice.
  const [place, setPlace] = useState<Place>({view: 'viewTable', page: 0});
  const {view, page, selector} = place;
  const sheet = (view === 'viewTable' && table) || text;
  const content = useMemo(() => sheet.draw(page), [sheet, page]);
  const frame = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    if (selector) frame.current?.querySelector(selector)?.scrollIntoView({block: 'center'});
  }, [place]);

  function warn(mark: (typeof MARKS)[number]): VNode | undefined {
    const marked = sheet.marks[mark.name];
    if (marked === undefined) return undefined;
    const action = (
      <button type="button" class="link-button" onClick={() => setPlace({view, page: marked, selector: mark.selector})}>
        {t('hiddenShowFirst')}
      </button>
    );
    return (
      <Notice key={mark.name} tone="warning" action={action}>
        {t(mark.warning)}
      </Notice>
    );
  }

  return (
    <>
      {table && (
        <ViewSwitch
          label={t('viewLabel')}
          views={VIEWS}
          current={view}
          onChange={(to) => setPlace({view: to, page: 0})}
        />
      )}
      {isEmpty && <Notice tone="warning">{t('documentEmpty')}</Notice>}
      {guessed && (
        <Notice tone="warning">
          {t(
            'encodingGuessed',
            guessed.replace(/^utf|^w/, (start) => start.toUpperCase()),
          )}
        </Notice>
      )}
      {noTable && <Notice tone="warning">{t(NO_TABLE[noTable])}</Notice>}
      {MARKS.map(warn)}
      <div class="document-sheet" ref={frame}>
        <ScrollArea key={`${view} ${page}`} labelledBy={labelledBy} sideways>
          {content}
        </ScrollArea>
      </div>
      {sheet.pageCount > 1 && (
        <Pager index={page} count={sheet.pageCount} onChange={(to) => setPlace({view, page: to})} />
      )}
    </>
  );
}

/** Shows text as it is: markup is never rendered. With `tabulate` a table comes first, and the text is a click away. */
export function TextViewer({tabulate, ...props}: ViewerProps & {tabulate?: Tabulate}): VNode {
  const reading = useLoaded(props, () => readText(props.bytes, parseMediaType(props.document.mediaType), tabulate));
  return reading ? <Sheets reading={reading} labelledBy={props.labelledBy} /> : <Loading />;
}
