import {ACTIONS, type Call} from './application.ts';
import {PAGES, readSiteFile, renderPage} from './pages.ts';

export interface Route {
  method: 'GET' | 'POST';
  path: string;
  type: string;
  isOld?: boolean;
  answer: (call: Call) => string | Promise<string>;
}

function file(name: string, type: string): Route {
  return {method: 'GET', path: `/${name}`, type, answer: () => readSiteFile(name)};
}

function api(name: string, answer: (call: Call) => unknown): Route {
  return {
    method: 'POST',
    path: `/api/${name}`,
    type: 'application/json',
    answer: async (call) => JSON.stringify((await answer(call)) ?? null),
  };
}

/** All that the server answers. No part of a request is ever used as a file name. */
export const ROUTES: Route[] = [
  ...PAGES.flatMap((page): Route[] => [
    {method: 'GET', path: page.path, type: 'text/html', isOld: page.isOld, answer: () => renderPage(page)},
    file(`pages/${page.name}.js`, 'text/javascript'),
  ]),
  file('style.css', 'text/css'),
  file('icon.svg', 'image/svg+xml'),
  file('api.js', 'text/javascript'),
  file('verdict.js', 'text/javascript'),
  file('sample-pdf.js', 'text/javascript'),
  file('jose.js', 'text/javascript'),
  file('cardsign.js', 'text/javascript'),
  ...Object.entries(ACTIONS).map(([name, action]) => api(name, action)),
];
