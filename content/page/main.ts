/** The MAIN-world script: adds Cardsign's members to `crypto`, and does nothing more until one is called. */
import {supports} from '../../core/algorithms/supports.ts';
import {rejectingAsPageErrors} from './errors.ts';
import {getSigningStatus, signData} from './signing.ts';
import {stream} from './stream/stream.ts';

Object.assign(crypto, {supports, stream}, rejectingAsPageErrors({signData, getSigningStatus}));
