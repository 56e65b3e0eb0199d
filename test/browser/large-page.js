// Runs the modules of large-modules.ts. Each export says how its calls ended.
import { Engine, InMemoryExternal } from 'gasworks';
import { Chain } from 'gasworks/chain';
import { System, VARA } from 'gasworks/gear';
import { MeteredModule } from 'gasworks/metering';
import { Profiler } from 'gasworks/profile';
import { download } from './load.js';

function orError(action) {
  try {
    return action();
  } catch (error) {
    return String(error);
  }
}

const ending = ({ error, burntGas }) => `${error?.kind ?? 'succeeded'} ${burntGas}`;
const CALLS = [['store'], ['idle'], ['divide'], ['store', true]];
const optionsFor = (isProfiled) => ({ profiler: isProfiled ? new Profiler() : undefined });

/** With `isReusable` false, each call needs an instance of its own. */
export async function engine({ isPrepared, isReusable = true, path }) {
  const code = await download(isReusable ? '/large/near.wasm' : '/large/single-use.wasm');
  const subject = new Engine({ path });
  const run = ([method, isProfiled]) => orError(() => ending(subject.run(code, method, optionsFor(isProfiled))));
  // Even if refused, a first call leaves a form that has only its own method.
  run(CALLS[0]);
  if (isPrepared) await subject.prepare(code);
  return CALLS.map(run);
}

export async function waiting() {
  const [code, subject] = [await download('/large/near.wasm'), new Engine()];
  const outcomes = CALLS.map(([method, isProfiled]) => subject.runAsync(code, method, optionsFor(isProfiled)));
  return (await Promise.all(outcomes)).map(ending);
}

export async function manyTraps() {
  const [code, subject, external] = [await download('/large/near.wasm'), new Engine(), new InMemoryExternal()];
  const run = (method) => orError(() => subject.run(code, method, { external }).error?.kind ?? 'succeeded');
  await subject.prepare(code);
  const traps = Array.from({ length: 5 }, () => run('divide'));
  const stored = external.entries().length;
  const others = [...new Set(Array.from({ length: 100 }, () => run('idle')))];
  await subject.prepare(code);
  return { traps, stored, others, again: run('divide') };
}

export async function chain({ isPrepared }) {
  const [code, subject] = [await download('/large/near.wasm'), new Chain()];
  if (isPrepared) await subject.prepare(code);
  subject.deploy('large.near', code);
  return CALLS.map(([method, isProfiled]) =>
    orError(() => subject.call('large.near', method, optionsFor(isProfiled)).status),
  );
}

export async function gear({ isPrepared }) {
  const code = await download('/large/gear.wasm');
  const endings = [];
  for (const isProfiled of [false, true]) {
    const system = new System(optionsFor(isProfiled));
    if (isPrepared) await system.prepare(code);
    system.mint('alice', 1000n * VARA);
    endings.push(orError(() => ending(system.deploy('large', code).call('alice'))));
  }
  return endings;
}

export async function metered({ isPrepared }) {
  const module = new MeteredModule(await download('/large/any.wasm'));
  const options = { gas: 10, imports: { host: { seven: () => 7 } } };
  const prepared = isPrepared ? await module.prepare(options) : undefined;
  return orError(() => (prepared ?? module.instantiate(options)).call('main').value);
}
