/** The operations of enrolment, written once for every kind of token. */
import type {HostParams, HostResult, TokenOperation} from '../../core/messages/host.ts';
import type {OperationListener, OperationTable} from '../tokens/provider.ts';
import {planStoring} from './certificates.ts';
import {planAnswers} from './challenges.ts';
import {planBackup, planEscrow} from './export.ts';
import {planDeletion, planGeneration, planProof} from './keys.ts';
import type {OpenStore, Plan} from './store.ts';

type EnrolmentOperation = Exclude<TokenOperation, 'sign' | 'decrypt' | 'derive' | 'deriveSecrets' | 'changePin'>;
type Planner<O extends TokenOperation> = (params: HostParams<O>, listener: OperationListener<O>) => Plan<HostResult<O>>;

export function enrolmentOperations<Context extends unknown[]>(
  open: OpenStore<Context>,
): Pick<OperationTable<Context>, EnrolmentOperation> {
  const row =
    <O extends EnrolmentOperation>(plan: Planner<O>, {writes = false} = {}) =>
    (access: HostParams<O>, listener: OperationListener<O>, ...context: Context): Promise<HostResult<O>> =>
      open({access, signal: listener.signal, writes}, plan(access, listener), ...context);
  return {
    generateKeys: row<'generateKeys'>(planGeneration, {writes: true}),
    provePossession: row<'provePossession'>(planProof),
    storeCertificates: row<'storeCertificates'>(planStoring, {writes: true}),
    deletePendingKeys: row<'deletePendingKeys'>(planDeletion, {writes: true}),
    backUpKeys: row<'backUpKeys'>(planBackup),
    escrowKeys: row<'escrowKeys'>(planEscrow),
    answerChallenges: row<'answerChallenges'>(planAnswers),
  };
}
