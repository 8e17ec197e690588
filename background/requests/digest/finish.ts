import {finishDigest} from '../../../core/digest/resumable.ts';
import {DigestStep, type FinishDigest} from '../../../core/messages/page/digest.ts';
import {defineRequest} from '../../page/request.ts';

export const request = defineRequest<FinishDigest>('finishDigest', DigestStep, finishDigest);
