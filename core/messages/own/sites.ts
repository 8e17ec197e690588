import * as v from 'valibot';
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

export interface BlockedSite extends SiteParams {
  blockedAt: number;
}

/** The administrator's settings as they were written. A list that is absent restricts nothing. */
export interface PolicySummary {
  allowedOrigins?: string[];
  blockedOrigins: string[];
  allowedIssuers?: string[];
  allowedFrames: {frame: string; top: string}[];
}

export type WatchSite = OwnMethod<'watchSite', SiteParams, null, SiteStanding>;
export type WatchBlocks = OwnMethod<'watchBlocks', null, null, BlockedSite[]>;
export type SetBlocked = OwnMethod<'setBlocked', {site: SiteParams; blocked: boolean}, null, never>;
export type WatchPolicy = OwnMethod<'watchPolicy', null, null, PolicySummary | {fault: string}>;
