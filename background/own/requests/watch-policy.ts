import * as v from 'valibot';
import {messageOf} from '../../../core/errors.ts';
import type {WatchPolicy} from '../../../core/messages/own/sites.ts';
import {loadPolicy, onPolicyChanged} from '../../sites/policy.ts';
import {follow} from '../follow.ts';
import {defineOwnRequest} from '../request.ts';

export const request = defineOwnRequest<WatchPolicy>('watchPolicy', v.null(), (_params, context) =>
  follow(context, [onPolicyChanged], () => loadPolicy().catch((error: unknown) => ({fault: messageOf(error)}))),
);
