import browser from 'webextension-polyfill';
import {parseCaName} from '../../core/certificates/ca-name.ts';
import {CardsignError, messageOf} from '../../core/errors.ts';
import type {Candidate} from '../../core/keys/candidates.ts';
import {isIssuedUnder} from '../../core/keys/suitability.ts';
import {parseMessage} from '../../core/messages/parse.ts';
import {matchesOrigin} from '../../core/origins.ts';
import {Policy} from './policy-format.ts';

export type {Policy};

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

export function blocksOrigin({blockedOrigins}: Policy, origin: string): boolean {
  return blockedOrigins.some((pattern) => matchesOrigin(pattern, origin));
}

export function allowsOrigin(policy: Policy, origin: string): boolean {
  const isListed = policy.allowedOrigins?.some((pattern) => matchesOrigin(pattern, origin)) ?? true;
  return isListed && !blocksOrigin(policy, origin);
}

export function allowsIssuer({allowedIssuers}: Policy, candidate: Candidate): boolean {
  return !allowedIssuers || isIssuedUnder(candidate, allowedIssuers.map(parseCaName));
}

export function onPolicyChanged(listener: () => void, signal: AbortSignal): void {
  const onChanged = (_changes: unknown, area: string): void => {
    if (area === 'managed') listener();
  };
  browser.storage.onChanged.addListener(onChanged);
  signal.addEventListener('abort', () => browser.storage.onChanged.removeListener(onChanged));
}
