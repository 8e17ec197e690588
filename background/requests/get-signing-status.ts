import * as v from 'valibot';
import browser from 'webextension-polyfill';
import type {GetSigningStatus} from '../../core/messages/page/signing.ts';
import {defineRequest} from '../page/request.ts';

export const request = defineRequest<GetSigningStatus>('getSigningStatus', v.null(), async (_params, {host}) => ({
  version: browser.runtime.getManifest().version,
  host: await host.status(),
}));
