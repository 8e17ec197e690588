import * as v from 'valibot';
import {LIMITS} from '../../limits.ts';
import type {PageMethod} from '../channel.ts';

/** A card that a page has heard of. */
export const KnownCard = v.strictObject({
  tokenName: v.pipe(v.string(), v.maxLength(LIMITS.nameLength)),
  /** Salted digests by which the background knows the card again: of its id, then of its keys. */
  marks: v.pipe(v.array(v.pipe(v.string(), v.maxLength(64))), v.minLength(1), v.maxLength(LIMITS.cardMarks)),
});
export type KnownCard = v.InferOutput<typeof KnownCard>;

/** The page hands back the last `known`, so that a new background tells it just what has changed since. */
export const CardEventsParams = v.strictObject({
  known: v.nullable(v.pipe(v.array(KnownCard), v.maxLength(LIMITS.cardsFollowed))),
});

export interface CardEvent {
  type: 'smartcard-insert' | 'smartcard-remove';
  tokenName: string;
}

export interface CardEventsUpdate {
  events: CardEvent[];
  known: KnownCard[];
}

/** Sends updates until the page ends the call, or may no longer hear of cards. */
export type WatchCardEvents = PageMethod<'watchCardEvents', v.InferOutput<typeof CardEventsParams>, never>;

export const LogoutParams = v.strictObject({});
export type Logout = PageMethod<'logout', object, null>;
