import {AttributeActionSchema} from '../../../core/messages/page/key-schemas.ts';
import type {KeyAttributes} from '../../../core/messages/page/keys.ts';
import {actOnAttributes} from '../../keys/attributes.ts';
import {defineRequest} from '../../page/request.ts';
import {exclusively} from '../../storage/exclusively.ts';

export const request = defineRequest<KeyAttributes>('keyAttributes', AttributeActionSchema, (action, context) =>
  exclusively(() => actOnAttributes(action, context)),
);
