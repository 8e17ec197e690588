import {SubtleOperationSchema} from '../../../core/messages/page/key-schemas.ts';
import type {Subtle} from '../../../core/messages/page/keys.ts';
import {operate} from '../../keys/operate.ts';
import {withWebCryptoErrors} from '../../keys/webcrypto.ts';
import {defineRequest} from '../../page/request.ts';

export const request = defineRequest<Subtle>('subtle', SubtleOperationSchema, (operation, context) =>
  withWebCryptoErrors(() => operate(operation, context)),
);
