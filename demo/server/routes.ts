import {PAGES, readSiteFile, renderPage} from './pages.ts';
import type {Verifier} from './verifier.ts';

export interface Route {
  method: 'GET' | 'POST';
  path: string;
  type: string;
  answer: (body: string) => string | Promise<string>;
}

function file(name: string, type: string): Route {
  return {method: 'GET', path: `/${name}`, type, answer: () => readSiteFile(name)};
}

function api(name: string, answer: (body: string) => unknown): Route {
  return {
    method: 'POST',
    path: `/api/${name}`,
    type: 'application/json',
    answer: async (body) => JSON.stringify(await answer(body)),
  };
}

/** All that the server answers. No part of a request is ever used as a file name. */
export function createRoutes(verifier: Verifier): Route[] {
  return [
    ...PAGES.flatMap((page): Route[] => [
      {method: 'GET', path: page.path, type: 'text/html', answer: () => renderPage(page)},
      file(`pages/${page.name}.js`, 'text/javascript'),
    ]),
    file('style.css', 'text/css'),
    file('icon.svg', 'image/svg+xml'),
    file('api.js', 'text/javascript'),
    file('verdict.js', 'text/javascript'),
    file('sample-pdf.js', 'text/javascript'),
    file('jose.js', 'text/javascript'),
    api('nonce', () => ({nonce: verifier.createNonce()})),
    api('verify', (body) => verifier.judge(body)),
  ];
}
