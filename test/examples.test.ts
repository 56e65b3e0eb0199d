import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

describe('examples/token-transfer.js', () => {
  it('transfers tokens, and shows the logs, balances and gas', () => {
    const example = fileURLToPath(new URL('../examples/token-transfer.js', import.meta.url));
    const output = execFileSync(process.execPath, [example], { encoding: 'utf8' });
    assert.match(output, /log: EVENT_JSON:.*"event":"ft_transfer"/);
    assert.match(output, /alice\.near +750 EX\n +bob\.near +250 EX/);
    // The reference driver's figure for the same three calls.
    assert.match(output, /burnt exactly 723,900,603,622 gas/);
  });
});
