/** The site's pages. Each is site/pages/NAME.html inside site/layout.html, with the script site/pages/NAME.js. */
import {readFile} from 'node:fs/promises';
import {builtPath} from '../built-path.ts';
import {TEST_HOLDER, TEST_PIN} from '../credential.ts';

interface SitePage {
  path: string;
  name: string;
  title: string;
  /** Written as sites for Netscape were. */
  isOld?: boolean;
}

/** In the order of the navigation. */
export const PAGES: SitePage[] = [
  {path: '/', name: 'orders', title: 'Order supplies'},
  {path: '/sign', name: 'sign', title: 'Sign data'},
  {path: '/documents', name: 'documents', title: 'Sign a PDF'},
  {path: '/keys', name: 'keys', title: 'Keys'},
  {path: '/netscape', name: 'netscape', title: 'An old site', isOld: true},
];

export function readSiteFile(name: string): Promise<string> {
  return readFile(builtPath(`demo/site/${name}`), 'utf8');
}

/** Every value is a constant of the demo, so none is escaped. */
function fill(template: string, values: Record<string, string>): string {
  return template.replaceAll(/{{(\w+)}}/g, (slot, name: string) => values[name] ?? slot);
}

export async function renderPage({isOld, ...page}: SitePage): Promise<string> {
  const navigation = PAGES.map(
    ({path, title}) => `<a href="${path}"${path === page.path ? ' aria-current="page"' : ''}>${title}</a>`,
  ).join('');
  const scriptType = isOld ? 'text/javascript' : 'module';
  const values = {...page, navigation, scriptType, holder: TEST_HOLDER, pin: TEST_PIN};
  const content = fill(await readSiteFile(`pages/${page.name}.html`), values);
  return fill(await readSiteFile('layout.html'), {...values, content});
}
