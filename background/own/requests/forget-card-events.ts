import {SiteParams, type ForgetCardEvents} from '../../../core/messages/own/sites.ts';
import {forgetAnswer} from '../../card-events/answers.ts';
import {visitorOf} from '../../page/caller.ts';
import {defineOwnRequest} from '../request.ts';

export const request = defineOwnRequest<ForgetCardEvents>('forgetCardEvents', SiteParams, async (site) => {
  await forgetAnswer(visitorOf(site));
  return null;
});
