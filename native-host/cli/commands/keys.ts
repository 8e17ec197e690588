import {openTokens} from '../../tokens/registry.ts';
import {listInventory} from '../key-listing.ts';
import {reportInventory} from '../key-report.ts';
import {printJson, printLines} from '../terminal.ts';

export async function keys({json}: {json?: boolean}): Promise<void> {
  const tokens = openTokens();
  try {
    const report = await reportInventory(await tokens.inventory());
    if (json) printJson(report);
    else printLines(listInventory(report));
  } finally {
    await tokens.close();
  }
}
