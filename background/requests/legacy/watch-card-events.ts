import {CardEventsParams, type WatchCardEvents} from '../../../core/messages/page/card-events.ts';
import {askOnce} from '../../card-events/consent.ts';
import {whileAdmitted, whileAllowed} from '../../card-events/standing.ts';
import {streamCardEvents} from '../../card-events/stream.ts';
import {defineLegacyRequest} from '../../legacy/request.ts';

export const request = defineLegacyRequest<WatchCardEvents>('watchCardEvents', CardEventsParams, ({known}, context) =>
  whileAdmitted(context, async (admitted) => {
    // A page that comes back after a restart has had its answer.
    if (known === null) await askOnce(admitted);
    return whileAllowed(admitted, (allowed) => streamCardEvents(known, allowed));
  }),
);
