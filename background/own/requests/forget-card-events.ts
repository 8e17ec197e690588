import {SiteParams, type ForgetCardEvents} from '../../../core/messages/own/sites.ts';
import {forgetAnswer} from '../../card-events/answers.ts';
import {defineOwnRequest} from '../request.ts';

export const request = defineOwnRequest<ForgetCardEvents>(
  'forgetCardEvents',
  SiteParams,
  async ({origin, isPrivate}) => {
    await forgetAnswer({site: {origin}, isPrivate});
    return null;
  },
);
