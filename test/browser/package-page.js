// Ordinary use of the built package.
import { Engine, prepareCryptography, VMLogic } from 'gasworks';
import { Chain } from 'gasworks/chain';
import { Profiler } from 'gasworks/profile';
import { assembleWat, download } from './load.js';

export * as large from './large-page.js';
export * as stack from './stack-page.js';

async function beforeAndAfter(prepare, action) {
  const attempt = async () => action();
  const before = await attempt().catch(String);
  await prepare();
  return [before, await attempt()];
}

export async function curveInContract(host) {
  const code = await assembleWat(`(module
    (import "env" "alt_bn128_g1_sum" (func $sum (param i64 i64 i64)))
    (memory 1) (func (export "main") (call $sum (i64.const 0) (i64.const 0) (i64.const 0))))`);
  const [engine, chain] = [new Engine(), new Chain()];
  chain.deploy('curve.near', code);
  return host === 'Engine'
    ? beforeAndAfter(
        () => engine.prepare(code),
        () => engine.run(code, 'main').error === undefined,
      )
    : beforeAndAfter(
        () => chain.prepare(code),
        () => chain.call('curve.near', 'main').error === undefined,
      );
}

export function curveInLogic() {
  return beforeAndAfter(prepareCryptography, () =>
    Number(new VMLogic({ memory: new Uint8Array(64).fill(1) }).ed25519_verify(64, 0, 0, 0, 32, 0)),
  );
}

export function signedTransaction(publicKey, bytes) {
  const chain = new Chain();
  chain.setAccessKey(chain.createAccount('alice.near'), publicKey);
  return beforeAndAfter(prepareCryptography, () => chain.send(new Uint8Array(bytes)).status);
}

export async function flameGraph() {
  const profiler = new Profiler();
  new Engine().run(await download('/token.wasm'), 'ft_total_supply', { profiler });
  return profiler.toHtml();
}
