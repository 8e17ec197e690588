/** The MAIN-world script: adds Cardsign's members to `crypto`, and does nothing more until one is called. */
import {supports} from '../../core/algorithms/supports.ts';
import {share} from '../worker/share.ts';
import {signBatch} from './batch.ts';
import {rejectingAsPageErrors} from './errors.ts';
import {keyMethods, keys} from './keys/api.ts';
import {enableSmartCardEvents} from './legacy/card-events.ts';
import {logout, logoutAsync} from './legacy/logout.ts';
import {legacyMembers} from './legacy/members.ts';
import {authenticate} from './login.ts';
import {getSigningStatus, signData, signDocument} from './signing.ts';
import {stream} from './stream/stream.ts';

Object.assign(keys, rejectingAsPageErrors({share}));
Object.assign(
  crypto,
  {supports, keys, stream},
  keyMethods,
  legacyMembers,
  {logout, logoutAsync},
  rejectingAsPageErrors({signData, signDocument, signBatch, authenticate, getSigningStatus}),
);
Object.defineProperties(crypto, {enableSmartCardEvents});
