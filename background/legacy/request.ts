import {CardsignError} from '../../core/errors.ts';
import type {PageMethod} from '../../core/messages/channel.ts';
import {defineRequest, type PageRequest} from '../page/request.ts';
import type {Policy} from '../sites/policy.ts';
import {loadSettings} from '../storage/settings.ts';

/** Throws unless both the administrator and the person leave the Netscape and Mozilla API on. */
export async function checkLegacyApi(policy: Policy): Promise<void> {
  if (!policy.legacyApi) {
    throw new CardsignError('legacy-api-off', "The administrator's policy has turned the Netscape API off.");
  }
  if (!(await loadSettings()).legacyApi) {
    throw new CardsignError('legacy-api-off', "The Netscape API is turned off in Cardsign's settings.");
  }
}

/** `defineRequest`, for a call of the Netscape and Mozilla API. */
export function defineLegacyRequest<Method extends PageMethod>(
  ...definition: Parameters<typeof defineRequest<Method>>
): PageRequest {
  const request = defineRequest<Method>(...definition);
  return {
    method: request.method,
    async handle(unverifiedParams, context) {
      await checkLegacyApi(context.policy);
      return request.handle(unverifiedParams, context);
    },
  };
}
