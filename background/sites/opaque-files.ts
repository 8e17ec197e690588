import {kindOf} from '../../core/documents/kinds.ts';
import {CardsignError} from '../../core/errors.ts';
import type {OpaqueFilesAllowedBy} from '../../core/messages/own/sites.ts';
import {matchesOrigin} from '../../core/origins.ts';
import {parseMediaType} from '../../core/text/media-type.ts';
import type {Visitor} from '../page/caller.ts';
import type {RequestContext} from '../page/request.ts';
import {Changes} from '../storage/changes.ts';
import {lastingRecords, sessionRecords, type Records} from '../storage/records.ts';
import type {Policy} from './policy.ts';

interface Permission {
  allowedAt: number;
}

const lasting = lastingRecords<Permission>('opaque-files', 1);
const inPrivate = sessionRecords<Permission>('private-opaque-files');
const changes = new Changes();

/** Private windows and ordinary ones share no permission. */
function permissions(isPrivate: boolean): Records<Permission> {
  return isPrivate ? inPrivate : lasting;
}

export async function setOpaqueFiles({site, isPrivate}: Visitor, allowed: boolean): Promise<void> {
  const records = permissions(isPrivate);
  await (allowed ? records.set(site.origin, {allowedAt: Date.now()}) : records.delete(site.origin));
  changes.announce();
}

export async function sitesWithOpaqueFiles(isPrivate: boolean): Promise<Set<string>> {
  return new Set((await permissions(isPrivate).entries()).map(([origin]) => origin));
}

export const onOpaqueFilesChanged = changes.listen;

/** Who lets this site ask for a signature over a file that the window cannot show. */
export async function opaqueFilesAllowedBy(
  {site, isPrivate}: Visitor,
  {opaqueFileOrigins}: Pick<Policy, 'opaqueFileOrigins'>,
): Promise<OpaqueFilesAllowedBy> {
  if (opaqueFileOrigins.some((pattern) => matchesOrigin(pattern, site.origin))) return 'policy';
  return (await permissions(isPrivate).get(site.origin)) ? 'person' : 'nobody';
}

/**
 * Refuses a type that cannot be shown unless the site may send such files.
 * Only for data that goes inside a JWS or CMS: a card key never signs opaque bytes as they are (trust rule 4).
 */
export async function admitMediaType(
  mediaType: string,
  {caller, policy}: Pick<RequestContext, 'caller' | 'policy'>,
): Promise<void> {
  const type = parseMediaType(mediaType);
  if (kindOf(type) === 'opaque' && (await opaqueFilesAllowedBy(caller, policy)) === 'nobody') {
    throw new CardsignError(
      'unsupported-media-type',
      `Data of the type ${type.essence} cannot be shown, so it cannot be signed. PDF, text, JSON, form data, CSV, ` +
        'XML, HTML, PNG and JPEG can. The person or an administrator may allow other files for this site.',
    );
  }
}
