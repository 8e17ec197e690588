import {openTokens} from '../../tokens/registry.ts';
import {listInventory} from '../key-listing.ts';
import {reportInventory} from '../key-report.ts';
import {print} from '../terminal.ts';

export async function keys({json}: {json?: boolean}): Promise<void> {
  const tokens = openTokens();
  try {
    const report = await reportInventory(await tokens.inventory());
    const lines = json ? JSON.stringify(report, null, 2).split('\n') : listInventory(report);
    for (const line of lines) print(line);
  } finally {
    await tokens.close();
  }
}
