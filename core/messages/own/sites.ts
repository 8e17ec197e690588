import * as v from 'valibot';
import type {KeyLabel} from '../../keys/description.ts';
import type {GrantDuration} from '../window.ts';
import type {OwnMethod} from './channel.ts';

const LONGEST_ORIGIN = 512;

export const SiteParams = v.strictObject({
  origin: v.pipe(
    v.string(),
    v.maxLength(LONGEST_ORIGIN),
    v.check((origin) => URL.parse(origin)?.origin === origin, 'expected an origin'),
  ),
  isPrivate: v.boolean(),
});
export type SiteParams = v.InferOutput<typeof SiteParams>;

export type SiteStanding = 'may-ask' | 'insecure' | 'blocked-by-person' | 'blocked-by-policy';

export type OpaqueFilesAllowedBy = 'policy' | 'person' | 'nobody';

export const RevokeGrantParams = v.strictObject({site: SiteParams, id: v.string()});
/** A site may keep one key under several names. */
export const DeleteSiteKeyParams = v.strictObject({site: SiteParams, id: v.string(), name: v.string()});

export interface GrantSummary {
  id: string;
  label: KeyLabel;
  duration: GrantDuration;
  grantedAt: number;
}

export interface SiteKeySummary {
  id: string;
  /** The site's own words. */
  name: string;
  algorithm: string;
  temporary: boolean;
  created: number;
}

/** Whether a site hears of cards that are inserted and removed. */
export interface CardEventsAnswer {
  allowed: boolean;
  answeredAt: number;
}

/** All that is kept for one site. */
export interface SiteSummary extends SiteParams {
  blockedAt?: number;
  grants: GrantSummary[];
  keys: SiteKeySummary[];
  cardEvents?: CardEventsAnswer;
}

/** The administrator's settings as they were written. A list that is absent restricts nothing. */
export interface PolicySummary {
  allowedOrigins?: string[];
  blockedOrigins: string[];
  allowedIssuers?: string[];
  allowedFrames: {frame: string; top: string}[];
  opaqueFileOrigins: string[];
  legacyApi: boolean;
  sha1Origins: string[];
}

export type WatchSite = OwnMethod<'watchSite', SiteParams, null, SiteStanding>;
export type WatchSites = OwnMethod<'watchSites', {isPrivate: boolean}, null, SiteSummary[]>;
export type RevokeGrant = OwnMethod<'revokeGrant', v.InferOutput<typeof RevokeGrantParams>, null, never>;
export type DeleteSiteKey = OwnMethod<'deleteSiteKey', v.InferOutput<typeof DeleteSiteKeyParams>, null, never>;
export type ForgetCardEvents = OwnMethod<'forgetCardEvents', SiteParams, null, never>;
export type SetBlocked = OwnMethod<'setBlocked', {site: SiteParams; blocked: boolean}, null, never>;
export type WatchOpaqueFiles = OwnMethod<'watchOpaqueFiles', SiteParams, null, OpaqueFilesAllowedBy>;
export type SetOpaqueFiles = OwnMethod<'setOpaqueFiles', {site: SiteParams; allowed: boolean}, null, never>;
export type WatchPolicy = OwnMethod<'watchPolicy', null, null, PolicySummary | {fault: string}>;
