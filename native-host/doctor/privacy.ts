/** A report gets pasted into tickets and forums, so by default it does not say whose it is. */
import {homedir, userInfo} from 'node:os';
import {basename} from 'node:path';
import {HOME_VARIABLE} from './system.ts';

/** A parser's message may quote the file, in which a person may have put anything, even a PIN. */
export function withoutQuotedContent(message: string): string {
  return message.replace(/: Unexpected token[^]*| but received [^]*/, '.');
}

/** PC/SC puts a reader's serial number in parentheses; some makers put it in the name. */
export function withoutSerial(reader: string): string {
  return reader.replace(/ ?\(.*\)| ?\b(?=\w*\d)\w{7,}\b/g, '');
}

/** Takes the home folder, and the user's name as a folder of any path, out of a text. */
export function withoutUser(text: string): string {
  const home = homedir();
  const atHome = new RegExp(`(?<![\\w/\\\\])${escapeForPattern(home)}(?![\\w-])`, 'gi');
  const names = [basename(home), ...accountNames()].filter(Boolean).map(escapeForPattern).join('|');
  return (home.length > 1 ? text.replace(atHome, () => HOME_VARIABLE) : text)
    .replace(/(?<!\w)([/\\](?:home|Users)[/\\])[^/\\"':]+(?=[/\\])/g, '$1USER')
    .replace(new RegExp(`(?<=[/\\\\])(?:${names || 'USER'})(?=[/\\\\])`, 'gi'), 'USER');
}

function accountNames(): string[] {
  const names = [process.env.USER ?? '', process.env.USERNAME ?? ''];
  try {
    return [...names, userInfo().username];
  } catch {
    // An account need not be in the password database.
    return names;
  }
}

function escapeForPattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
