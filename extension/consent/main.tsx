import '../design/base.css';
import {render} from 'preact';
import type {KeyUseState, Prompt} from '../../core/messages/window.ts';
import {DocumentLink, linkDocuments} from '../viewers/document-link.ts';
import {connectToBackground} from './connection.ts';
import {Screen} from './screens.tsx';

let prompt: Prompt | undefined;
let state: KeyUseState = {phase: 'searching', offers: [], problems: []};

const send = connectToBackground((update) => {
  if (update.type === 'prompt') prompt = update.prompt;
  else if (update.type === 'state') state = update.state;
  else link.onUnlocked(update.index, update.pades);
  if (!prompt) return;
  render(
    <DocumentLink value={link}>
      <Screen prompt={prompt} state={state} send={send} />
    </DocumentLink>,
    document.body,
  );
});
const link = linkDocuments(send);

document.addEventListener('keydown', (event) => {
  if (event.key === 'Escape' && !event.isComposing) send({type: 'cancel'});
});
