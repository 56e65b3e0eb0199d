import assert from 'node:assert/strict';
import { GasTree } from '../../../src/gear/chain/gas-tree.js';

/** The example at the top of the module, once A has ended. */
function example() {
  const tree = new GasTree();
  tree.fund('A', 'user', 100);
  tree.spend('A', 10);
  tree.allot('A', 'B', 30);
  tree.share('A', 'C');
  assert.equal(tree.end('A'), undefined);
  tree.spend('B', 5);
  return tree;
}

describe('the gas tree', () => {
  it('passes unused gas up to a pool that is still in use', () => {
    const tree = example();
    assert.equal(tree.end('B'), undefined);
    assert.equal(tree.limitOf('C'), 85);
  });

  it('refunds gas that no pool above can use', () => {
    const tree = example();
    assert.deepEqual([tree.end('C').gas, tree.end('B').gas, tree.total()], [60, 25, 0n]);
  });

  it('refunds detached gas even while its sponsor goes on', () => {
    const tree = example();
    tree.detach('C', 'D', 20);
    const { payer, gas } = tree.end('D');
    assert.deepEqual([payer, gas, tree.limitOf('C')], ['user', 20, 40]);
  });

  it('keeps locked gas from those who share the pool', () => {
    const tree = example();
    tree.share('C', 'D');
    tree.lockRent('C', 10);
    tree.lockForSignal('C', 20);
    assert.deepEqual([tree.limitOf('D'), tree.total()], [30, 85n]);
    assert.throws(() => tree.end('C'), /still locked/);
    assert.deepEqual([tree.unlockRent('C'), tree.unlockForSignal('C'), tree.limitOf('D')], [10, 20, 60]);
  });

  it('refuses to spend gas that is not there', () => {
    assert.throws(() => example().spend('B', 26), /has 25 gas, but 26/);
  });

  it('makes a copy with the same links and a life of its own', () => {
    const tree = example();
    const copy = tree.copy();
    copy.end('B');
    assert.deepEqual([copy.limitOf('C'), tree.limitOf('C'), tree.limitOf('B')], [85, 60, 25]);
  });
});
