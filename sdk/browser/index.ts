/** `cardsign`: what a page imports. In a page, importing it also arms the forms that have `data-cardsign`. */
import {watchMarkedForms} from './form/watch.ts';

export {detect, type Detection} from './detect.ts';
export {signFormData, type FormSignOptions} from './form/sign.ts';
export type {} from './form/report.ts';
export type {SignFormOptions} from './form/submit.ts';
export {signForm} from './form/watch.ts';
export {showInstallHint, type HintOptions} from './install-hint.ts';
export type * from './types/crypto.ts';
export type * from './types/enrolment.ts';
export type * from './types/errors.ts';
export type * from './types/keys.ts';
export type * from './types/legacy.ts';
export type * from './types/signing.ts';
export type * from './types/stream.ts';

if (typeof document !== 'undefined') watchMarkedForms();
