/** `cardsign/worker`: gives a dedicated worker the keys of the page that calls `crypto.keys.share` on it. */
import {supports} from '../../core/algorithms/supports.ts';
import {keyMethods, keys} from '../page/keys/api.ts';
import {stream} from '../page/stream/stream.ts';
import {bridgeToPage} from './bridge.ts';

bridgeToPage();
Object.assign(crypto, {supports, keys, stream}, keyMethods);
