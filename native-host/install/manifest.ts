import * as v from 'valibot';
import {CardsignError} from '../../core/errors.ts';
import {CHROME_EXTENSION_ID, FIREFOX_EXTENSION_ID} from '../../core/extension-ids.ts';
import {HOST_NAME} from '../../core/messages/host.ts';
import type {Family} from './browsers.ts';

interface ManifestForm {
  ownId: string;
  idPattern: RegExp;
  /** The member that lists who may start the host, and how it names an extension. */
  allowList: string;
  entry(id: string): string;
}

const FORMS: Record<Family, ManifestForm> = {
  chromium: {
    ownId: CHROME_EXTENSION_ID,
    idPattern: /^[a-p]{32}$/,
    allowList: 'allowed_origins',
    entry: (id) => `chrome-extension://${id}/`,
  },
  firefox: {
    ownId: FIREFOX_EXTENSION_ID,
    idPattern: /^(?:[\w.-]*@[\w.-]+|\{[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\})$/i,
    allowList: 'allowed_extensions',
    entry: (id) => id,
  },
};

export function checkExtensionId(id: string, families: Family[]): void {
  if (families.some((family) => FORMS[family].idPattern.test(id))) return;
  throw new CardsignError(
    'invalid-argument',
    `"${id}" is not an extension id for the chosen browsers. Chrome's ids are 32 letters from a to p; ` +
      "Firefox's look like name@example.org.",
  );
}

/** Allows Cardsign's own extension, and those of `extraIds` that have this family's form. */
export function hostManifest(family: Family, launcherPath: string, extraIds: string[]): string {
  const form = FORMS[family];
  const ids = new Set([form.ownId, ...extraIds.filter((id) => form.idPattern.test(id))]);
  const manifest = {
    name: HOST_NAME,
    description: 'Signs with smart cards for the Cardsign extension',
    path: launcherPath,
    type: 'stdio',
    [form.allowList]: [...ids].map((id) => form.entry(id)),
  };
  return `${JSON.stringify(manifest, null, 2)}\n`;
}

/** The program that a manifest names. Throws what a browser would hold against the manifest. */
export function launcherOf(family: Family, manifest: string): string {
  const form = FORMS[family];
  const json = v.safeParse(v.pipe(v.string(), v.parseJson(), v.record(v.string(), v.unknown())), manifest);
  if (!json.success) throw new Error('it is not a JSON object');
  const parsed = v.safeParse(
    v.object({name: v.literal(HOST_NAME), description: v.string(), path: v.string(), type: v.literal('stdio')}),
    json.output,
  );
  if (!parsed.success) throw new Error(`its "${v.getDotPath(parsed.issues[0]) ?? ''}" is missing or wrong`);
  const allowed = json.output[form.allowList];
  if (!Array.isArray(allowed) || !allowed.includes(form.entry(form.ownId))) {
    throw new Error(`its "${form.allowList}" does not list the Cardsign extension`);
  }
  return parsed.output.path;
}
