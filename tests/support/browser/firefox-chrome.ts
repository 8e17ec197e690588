/** Firefox's own privileged window, for what WebDriver BiDi has no command for. */
import type {Browser} from 'puppeteer-core';

interface BidiConnection {
  send(method: 'webExtension.install', params: object): Promise<unknown>;
  send(method: 'browsingContext.getTree', params: object): Promise<{result: {contexts: Context[]}}>;
  send(method: 'script.evaluate', params: object): Promise<{result: {exceptionDetails?: {text: string}}}>;
}

interface Context {
  context: string;
  url: string;
}

function connectionOf(browser: Browser): BidiConnection {
  return (browser as Browser & {connection: BidiConnection}).connection;
}

/** The top-level contexts with their real addresses: Puppeteer takes an extension's pages for `about:blank`. */
export async function listContexts(browser: Browser, scope: 'content' | 'chrome'): Promise<Context[]> {
  const {result} = await connectionOf(browser).send('browsingContext.getTree', {maxDepth: 0, 'moz:scope': scope});
  return result.contexts;
}

export async function installForPrivateWindows(browser: Browser, path: string): Promise<void> {
  await connectionOf(browser).send('webExtension.install', {
    extensionData: {type: 'path', path},
    'moz:allowPrivateBrowsing': true,
  });
}

export async function runInChrome(browser: Browser, expression: string): Promise<void> {
  const [{context}] = (await listContexts(browser, 'chrome')) as [Context];
  const {result} = await connectionOf(browser).send('script.evaluate', {
    expression,
    target: {context},
    awaitPromise: true,
  });
  if (result.exceptionDetails) throw new Error(result.exceptionDetails.text);
}
