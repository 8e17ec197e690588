import * as v from 'valibot';
import browser from 'webextension-polyfill';
import {CardsignError, messageOf} from '../../core/errors.ts';
import {parseMessage} from '../../core/messages/parse.ts';
import {isOriginPattern, matchesOrigin} from '../../core/origins.ts';

const OriginPattern = v.pipe(v.string(), v.check(isOriginPattern, 'expected an origin such as https://*.example.com'));

/** What an administrator sets through `storage.managed`; policy-schema.json tells Chromium the same. */
const Policy = v.object({
  allowedFrames: v.optional(v.array(v.object({frame: OriginPattern, top: OriginPattern})), []),
});
export type Policy = v.InferOutput<typeof Policy>;

/** A policy that cannot be understood allows nothing, rather than everything. */
export async function loadPolicy(): Promise<Policy> {
  // Firefox rejects when no policy is set.
  const unverifiedPolicy = await browser.storage.managed.get().catch(() => ({}));
  try {
    return parseMessage(Policy, unverifiedPolicy);
  } catch (error) {
    throw new CardsignError(
      'origin-not-allowed',
      `The administrator's Cardsign policy is not valid. ${messageOf(error)}`,
    );
  }
}

export function allowsFrame(policy: Policy, origin: string, topOrigin: string): boolean {
  return policy.allowedFrames.some(({frame, top}) => matchesOrigin(frame, origin) && matchesOrigin(top, topOrigin));
}
