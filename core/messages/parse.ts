import * as v from 'valibot';
import {CardsignError, type Reason} from '../errors.ts';

/** Validates a message. The error names the member at fault but never repeats a value, which could be a PIN. */
export function parseMessage<Schema extends v.GenericSchema>(
  schema: Schema,
  message: unknown,
  reason: Reason = 'invalid-argument',
): v.InferOutput<Schema> {
  const parsed = v.safeParse(schema, message, {abortEarly: true, message: describeIssue});
  if (parsed.success) return parsed.output;
  const [issue] = parsed.issues;
  const pastLimit = reason === 'invalid-argument' && issue.type === 'max_length';
  throw new CardsignError(
    pastLimit ? 'too-large' : reason,
    `${v.getDotPath(issue) ?? 'The message'}: ${issue.message}.`,
  );
}

function describeIssue(issue: v.BaseIssue<unknown>): string {
  if (issue.type === 'max_length') return `its length must be ${issue.expected}`;
  if (issue.expected === 'never') return 'there is no such member';
  if (issue.received === 'undefined') return 'a value is required';
  return issue.expected ? `expected ${issue.expected}` : `not a valid ${issue.type.replaceAll('_', ' ')}`;
}
