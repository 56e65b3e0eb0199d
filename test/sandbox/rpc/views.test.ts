import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { base58 } from '@scure/base';
import fc from 'fast-check';
import { parse, stringify } from 'lossless-json';
import { protocolVersions, scheduleFor } from '../../../src/costs/versions.js';
import { runtimeConfigView } from '../../../src/sandbox/rpc/config.js';
import { fromBase58, toBase58 } from '../../../src/sandbox/rpc/long-base58.js';
import { debugString } from '../../../src/sandbox/rpc/rust-debug.js';

describe("the RPC's runtime config", () => {
  for (const version of protocolVersions) {
    it(`is nearcore's at version ${version}`, () => {
      const reference = parse(
        readFileSync(new URL(`../../cases/near/config-${version}.json`, import.meta.url), 'utf8'),
      );
      for (const extra of ['action_fees', 'ext_compute_costs', 'other_flags']) delete reference[extra];
      assert.deepEqual(parse(stringify(runtimeConfigView(scheduleFor(version)))), reference);
    });
  }
});

describe('long base58', () => {
  it('agrees with @scure/base', () => {
    const agrees = (zeros, rest) => {
      const bytes = Uint8Array.of(...new Uint8Array(zeros), ...rest);
      assert.deepEqual([toBase58(bytes), fromBase58(base58.encode(bytes))], [base58.encode(bytes), bytes]);
    };
    fc.assert(fc.property(fc.nat(3), fc.uint8Array(), agrees), { seed: 1 });
  });

  it('holds a post-quantum signature', () => {
    const signature = Uint8Array.from({ length: 3309 }, (_, at) => at * 7);
    assert.deepEqual(fromBase58(toBase58(signature)), signature);
  });
});

describe("a string in Rust's Debug", () => {
  it('has quotes, controls and combining marks escaped, and letters left alone', () => {
    assert.equal(debugString(`é' "\\\0\t\u001b\u00a0e\u0301`), String.raw`"é' \"\\\0\t\u{1b}\u{a0}e\u{301}"`);
  });
});
