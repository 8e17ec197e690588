import * as v from 'valibot';
import {parseCaName} from '../../core/certificates/ca-name.ts';
import {isOriginPattern} from '../../core/origins.ts';

function isCaName(name: string): boolean {
  try {
    parseCaName(name);
    return true;
  } catch {
    return false;
  }
}

const OriginPattern = v.pipe(v.string(), v.check(isOriginPattern, 'expected an origin such as https://*.example.com'));
const IssuerName = v.pipe(v.string(), v.check(isCaName, 'expected a name such as CN=Example CA,O=Example,C=US'));

/** What an administrator sets through `storage.managed`. A test holds policy-schema.json, for Chromium, to the same. */
export const Policy = v.object({
  allowedOrigins: v.optional(v.array(OriginPattern)),
  blockedOrigins: v.optional(v.array(OriginPattern), []),
  allowedIssuers: v.optional(v.array(IssuerName)),
  allowedFrames: v.optional(v.array(v.object({frame: OriginPattern, top: OriginPattern})), []),
  opaqueFileOrigins: v.optional(v.array(OriginPattern), []),
  legacyApi: v.optional(v.boolean(), true),
  sha1Origins: v.optional(v.array(OriginPattern), []),
  showWelcomePage: v.optional(v.boolean(), true),
});
export type Policy = v.InferOutput<typeof Policy>;
