import {updateDigest} from '../../../core/digest/resumable.ts';
import {DigestStep, type UpdateDigest} from '../../../core/messages/page/digest.ts';
import {defineRequest} from '../../page/request.ts';

export const request = defineRequest<UpdateDigest>('updateDigest', DigestStep, updateDigest);
