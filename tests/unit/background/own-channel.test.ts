import {expect, test, vi} from 'vitest';
import {serveOwnPage} from '../../../background/own/serve.ts';

vi.mock('webextension-polyfill', () => ({
  default: {storage: {}, runtime: {id: 'own', getURL: (path) => `chrome-extension://own/${path}`}},
}));

function connect(sender) {
  const port = {
    sender,
    disconnect: vi.fn(),
    postMessage: vi.fn(),
    onMessage: {addListener: vi.fn()},
    onDisconnect: {addListener: vi.fn()},
  };
  serveOwnPage(port as never, {} as never);
  return port;
}

test.for([
  {id: 'own', url: 'https://example.com/chrome-extension://own/'},
  {id: 'other', url: 'chrome-extension://other/options/index.html'},
  {id: 'own'},
])('trust rule 2: %j is not listened to', (sender) => {
  const port = connect(sender);
  expect(port.disconnect).toHaveBeenCalled();
  expect(port.onMessage.addListener).not.toHaveBeenCalled();
});

test.for([
  {type: 'call', method: 'signData', params: null},
  {type: 'call', method: 'setBlocked', params: {site: {origin: 'no origin', isPrivate: false}, blocked: true}},
  'hello',
])('%j from an own page is refused', async (message) => {
  const port = connect({id: 'own', url: 'chrome-extension://own/options/index.html'});
  port.onMessage.addListener.mock.calls[0]![0](message);
  await expect.poll(() => port.postMessage.mock.calls).toMatchObject([[{error: {reason: 'invalid-argument'}}]]);
});
