import '../design/base.css';
import {render} from 'preact';
import type {KeyUseState, Prompt} from '../../core/messages/window.ts';
import {connectToBackground} from './connection.ts';
import {Screen} from './screens.tsx';

let prompt: Prompt | undefined;
let state: KeyUseState = {phase: 'searching', offers: [], problems: []};

const send = connectToBackground((update) => {
  if (update.type === 'prompt') prompt = update.prompt;
  else state = update.state;
  if (prompt) render(<Screen prompt={prompt} state={state} send={send} />, document.body);
});

document.addEventListener('keydown', (event) => {
  if (event.key === 'Escape' && !event.isComposing) send({type: 'cancel'});
});
