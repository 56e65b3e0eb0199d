// Recursion without end, in the shapes that take most of the platform's stack for each unit of the chain's.
import { Engine } from 'gasworks';
import { Code, System, VARA } from 'gasworks/gear';
import { MeteredModule } from 'gasworks/metering';
import { Profiler } from 'gasworks/profile';
import { assembleWat } from './load.js';

const times = (count, text) => Array.from({ length: count }, (_, index) => text.replaceAll('#', index)).join(' ');

const SHAPES = {
  bare: '(func $again (call $again))',
  indirect: '(table 1 funcref) (elem (i32.const 0) $again) (func $again (call_indirect (i32.const 0)))',
  loading: '(func $again (drop (i32.load (i32.const 0))) (call $again) (drop (i64.load (i32.const 0))))',
  locals: `(func $again (local ${times(200, 'i32')})
    ${times(200, '(local.set # (i32.load (i32.const #)))')} (call $again) ${times(200, '(i32.store (i32.const #) (local.get #))')})`,
  parameters: `(func $again (call $deeper ${times(16, '(i32.const #)')}))
    (func $deeper (param ${times(16, 'i32')}) (call $deeper ${times(16, '(local.get #)')}))`,
};

async function eachShape(run) {
  const endings = {};
  for (const [name, shape] of Object.entries(SHAPES)) endings[name] = await run(shape).catch(String);
  return endings;
}

const ownMemory = (shape) => assembleWat(`(module (memory 1) ${shape} (export "main" (func $again)))`);

export function near(method, isProfiled) {
  return eachShape(async (shape) => {
    const options = { profiler: isProfiled ? new Profiler() : undefined };
    return (await new Engine()[method](await ownMemory(shape), 'main', options)).error.kind;
  });
}

export function metered() {
  return eachShape(
    async (shape) => new MeteredModule(await ownMemory(shape)).instantiate({ gas: 1e12 }).call('main').status,
  );
}

export function gear(isProfiled, stackLimit) {
  return eachShape(async (shape) => {
    const code = await assembleWat(
      `(module (import "env" "memory" (memory 1)) ${shape} (export "init" (func $again)))`,
    );
    const system = new System({ profiler: isProfiled ? new Profiler() : undefined });
    system.mint('alice', 1000n * VARA);
    const id = system.deploy('deep', new Code(code, { stackLimit: stackLimit ?? undefined })).send('alice');
    system.runBlock();
    return system.trace(id).reply.reply.code;
  });
}
