import {CardsignError} from '../../../core/errors.ts';
import {LogoutParams, type Logout} from '../../../core/messages/page/card-events.ts';
import {defineLegacyRequest} from '../../legacy/request.ts';

/** No login outlives its request. What is left to end are the sessions through which the host has read the cards. */
export const request = defineLegacyRequest<Logout>('logout', LogoutParams, async (_params, {caller, dialogs, host}) => {
  await dialogs.withdraw(caller, new CardsignError('aborted', 'The site logged out.'));
  host.stopIfIdle();
  return null;
});
