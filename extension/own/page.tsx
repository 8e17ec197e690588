import '../design/base.css';
import {render, type FunctionComponent, type VNode} from 'preact';
import {t, type MessageKey} from '../i18n/messages.ts';
import './page.css';

export interface Section {
  heading: MessageKey;
  Body: FunctionComponent;
}

interface PageProps {
  title: MessageKey;
  lead?: MessageKey;
  sections: Section[];
  Footer?: FunctionComponent;
}

function Page({title, lead, sections, Footer}: PageProps): VNode {
  return (
    <div class="page">
      <header>
        <img src="/icons/128.png" alt="" />
        <h1>{t(title)}</h1>
        {lead && <p>{t(lead)}</p>}
      </header>
      <main>
        {sections.map(({heading, Body}) => (
          <section key={heading} class="stack" aria-labelledby={heading}>
            <h2 id={heading}>{t(heading)}</h2>
            <Body />
          </section>
        ))}
      </main>
      {Footer && (
        <footer>
          <Footer />
        </footer>
      )}
    </div>
  );
}

/** Shows a page that is a table of sections. */
export function showPage(props: PageProps): void {
  document.title = t(props.title);
  render(<Page {...props} />, document.body);
}
