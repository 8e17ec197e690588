/** What the chooser shows, and what it answers. */
import * as v from 'valibot';
import type {Identity} from '../certificates/identity.ts';
import type {KeyPurpose} from '../keys/description.ts';

export const GrantDuration = v.picklist(['visit', 'until-revoked']);
export type GrantDuration = v.InferOutput<typeof GrantDuration>;

/** How the person knows a key. `name` is its holder or a secret's name, and is untrusted. */
export interface KeyLabel {
  name: string;
  purpose: KeyPurpose | 'secret';
}

/** What a site learns from one key. A secret, or a key without a certificate, has no identities. */
export interface Disclosure {
  identities: Identity[];
}

export const Allowance = v.strictObject({
  type: v.literal('allow'),
  offers: v.pipe(v.array(v.string()), v.minLength(1)),
  duration: GrantDuration,
});
export type Allowance = v.InferOutput<typeof Allowance>;
