/** The manual as GitHub reads it: its pages, anchors, links and samples. */
import {readdirSync, readFileSync} from 'node:fs';
import {join} from 'node:path';
import Slugger from 'github-slugger';
import {marked} from 'marked';
import {ROOT} from './build.ts';

export interface Sample {
  /** The page and the heading above the sample, as a link names them. */
  place: string;
  language: string;
  source: string;
}

export interface Page {
  text: string;
  anchors: string[];
  links: string[];
  samples: Sample[];
}

const inDocs = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
export const PAGES = ['README.md', 'SECURITY.md', ...inDocs.map((name) => `docs/${name}`)];

export function readPage(path: string): Page {
  const page: Page = {text: readFileSync(join(ROOT, path), 'utf8'), anchors: [], links: [], samples: []};
  const slugger = new Slugger();
  marked.walkTokens(marked.lexer(page.text), (token) => {
    if (token.type === 'heading') page.anchors.push(slugger.slug(token.text));
    if (token.type === 'link' || token.type === 'image') page.links.push(token.href);
    if (token.type === 'html') page.links.push(...(token.text.match(/(?<=src=")[^"]+/g) ?? []));
    if (token.type === 'code' && token.lang) {
      page.samples.push({place: `${path}#${page.anchors.at(-1)}`, language: token.lang, source: token.text});
    }
  });
  return page;
}

/** The samples of a page, such as `docs/api.md`, or under one heading, such as `docs/api.md#signdata`. */
export function samples(place: string, language = 'js'): string[] {
  const [path, anchor] = place.split('#');
  const found = readPage(path).samples.filter(
    (each) => each.language === language && (!anchor || each.place === place),
  );
  if (found.length === 0) throw new Error(`${place} has no ${language} sample`);
  return found.map(({source}) => source);
}

/** The first of them. */
export function sample(place: string, language = 'js'): string {
  return samples(place, language)[0];
}
