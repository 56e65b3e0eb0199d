import assert from 'node:assert/strict';
import { Audit } from '../../../src/fuzz/gear/audit.js';
import { actorId } from '../../../src/fuzz/gear/cast.js';
import { idleProgram } from '../../../src/fuzz/gear/program.js';
import { Chain } from '../../../src/gear/chain/chain.js';

const MINTED = 10n ** 18n;

/** The rules that one message breaks once `tamper` has had its way. */
function breaches(tamper, gasLimit = 1e9) {
  const [chain, audit, from, to] = [new Chain(), new Audit(MINTED), actorId('alice'), actorId('idle')];
  chain.mint(from, MINTED);
  chain.createProgram(to, idleProgram());
  audit.sent(chain.send({ from, to, gasLimit: 1e9 }), gasLimit);
  audit.checkBurning(chain.runBlock());
  tamper(chain.state);
  audit.checkBooks(chain, 0);
  return ['valueLeak', 'gasLeak', 'overspending'].filter((rule) => audit[rule] !== undefined);
}

describe('Audit', () => {
  it('passes sound books', () =>
    assert.deepEqual(
      breaches(() => {}),
      [],
    ));
  it('sees value appear', () =>
    assert.deepEqual(
      breaches(({ bank }) => bank.mint(actorId('alice'), 1n)),
      ['valueLeak'],
    ));
  it('sees gas appear', () =>
    assert.deepEqual(
      breaches(({ gas }) => gas.fund('x', actorId('alice'), 1)),
      ['gasLeak'],
    ));
  it('sees a message burn more than its limit', () =>
    assert.deepEqual(
      breaches(() => {}, 1),
      ['overspending'],
    ));
});
