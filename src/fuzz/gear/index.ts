import { firstDifference } from '../../replay/compare.js';
import { runGearCase } from '../../replay/gear-run.js';
import type { JsonObject } from '../../replay/near-reply.js';
import type { Case, Generator, GeneratorSetup, Trial } from '../generator.js';
import { USERS } from './cast.js';
import { errorsOf, reportReach } from './coverage.js';
import { Rehearsal } from './rehearsal.js';
import { describeScenario, importable, scenarios, type Scenario } from './scenario.js';

/** Programs that make syscalls, and users who send to them, reply and claim. */
export function syscalls({ only }: Pick<GeneratorSetup, 'only'>): Generator<Scenario> | undefined {
  const rows = importable.filter(({ name }) => only?.has(name) ?? true);
  if (rows.length === 0) return undefined;
  return {
    name: 'syscalls',
    weight: 1,
    inputs: scenarios(rows.map(({ name }) => name)),
    targets: new Map(rows.map((row) => [row.name, errorsOf(row)])),
    invariants: [
      { name: 'burned gas is within the limit', check: ({ input }) => rehearse(input).audit.overspending },
      { name: 'value is conserved', check: ({ input }) => rehearse(input).audit.valueLeak },
      { name: 'gas is conserved', check: ({ input }) => rehearse(input).audit.gasLeak },
      { name: 'a query changes nothing', check: checkQueries },
    ],
    describe: describeScenario,
    toCase: (scenario) => ({ users: USERS, steps: rehearse(scenario).steps }),
    async run(trial, reach) {
      const outcomes = await replay(trial.case);
      const { results, thrown } = rehearse(trial.input);
      if (thrown !== undefined) throw thrown;
      for (const result of results) reportReach(result, reach);
      return outcomes;
    },
  };
}

type Rehearsed = Pick<Rehearsal, 'steps' | 'results' | 'audit'> & { readonly thrown: unknown };

const rehearsed = new WeakMap<Scenario, Rehearsed>();

/** If the engine throws, the case that leads up to it is still wanted. */
function rehearse(scenario: Scenario): Rehearsed {
  if (!rehearsed.has(scenario)) {
    const rehearsal = new Rehearsal(scenario);
    let thrown: unknown;
    try {
      rehearsal.play();
    } catch (error) {
      thrown = error;
    }
    const { steps, results, audit } = rehearsal;
    rehearsed.set(scenario, { steps, results, audit, thrown });
  }
  return rehearsed.get(scenario)!;
}

async function replay(gearCase: Case): Promise<JsonObject[]> {
  const load = async (code: object): Promise<Uint8Array> => (code as { bytes: Uint8Array }).bytes;
  return (await runGearCase({ name: '', ...gearCase }, load)).outcomes;
}

/** Asks the case's queries before each of its blocks as well, which must make no difference to its own steps. */
async function checkQueries({ case: gearCase, outcomes }: Trial): Promise<string | undefined> {
  const steps = gearCase.steps as JsonObject[];
  const extra = steps.filter(({ op }) => op === 'state' || op === 'peek').map((step) => ({ ...step }));
  if (extra.length === 0) return undefined;
  const probing = steps.flatMap((step) => (step.op === 'run' ? [...extra, step] : [step]));
  const found = await replay({ ...gearCase, steps: probing });
  const difference = firstDifference(
    outcomes,
    found.filter((_, position) => !extra.includes(probing[position]!)),
  );
  return difference && `${difference.path} changes if the case's queries are also made before each block`;
}
