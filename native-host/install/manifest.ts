import {CardsignError} from '../../core/errors.ts';
import {CHROME_EXTENSION_ID, FIREFOX_EXTENSION_ID} from '../../core/extension-ids.ts';
import {HOST_NAME} from '../../core/messages/host.ts';
import type {Family} from './browsers.ts';

interface ManifestForm {
  ownId: string;
  idPattern: RegExp;
  allow(ids: string[]): Record<string, string[]>;
}

const FORMS: Record<Family, ManifestForm> = {
  chromium: {
    ownId: CHROME_EXTENSION_ID,
    idPattern: /^[a-p]{32}$/,
    allow: (ids) => ({allowed_origins: ids.map((id) => `chrome-extension://${id}/`)}),
  },
  firefox: {
    ownId: FIREFOX_EXTENSION_ID,
    idPattern: /^(?:[\w.-]*@[\w.-]+|\{[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\})$/i,
    allow: (ids) => ({allowed_extensions: ids}),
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
    ...form.allow([...ids]),
  };
  return `${JSON.stringify(manifest, null, 2)}\n`;
}
