import * as v from 'valibot';
import {matchesCriteria, parseCriteria} from '../../../core/keys/criteria.ts';
import {needsChooser} from '../../../core/keys/needs-chooser.ts';
import type {QueryKey} from '../../../core/messages/page/keys.ts';
import {chooseKeys} from '../../keys/grants/choose.ts';
import type {HeldKey} from '../../keys/source.ts';
import {bindKey, visibleKeys} from '../../keys/visible.ts';
import {defineRequest} from '../../page/request.ts';

const Params = v.strictObject({criteria: v.unknown(), prompt: v.optional(v.boolean())});

export const request = defineRequest<QueryKey>('queryKey', Params, async ({criteria: given, prompt}, context) => {
  const criteria = parseCriteria(given);
  const search = async (): Promise<HeldKey[]> =>
    (await visibleKeys(context)).filter((key) => matchesCriteria(criteria, key));

  let found = await search();
  let picked: string[] = [];
  if (prompt ?? needsChooser(criteria, found)) {
    picked = await chooseKeys(criteria, context);
    if (prompt && picked.length === 0) return [];
    found = await search();
  }
  const {algorithm} = criteria;
  if (algorithm) {
    for (const key of found) await bindKey(key, algorithm, context);
    found = await search();
  }
  // What the person has just picked comes first.
  return found.map(({info}) => info).sort((a, b) => Number(picked.includes(b.id)) - Number(picked.includes(a.id)));
});
