import { limitsSynchronousLoading } from '../wasm/platform-module.js';
import { FastPath } from './fast-path.js';
import type { FastProgram, PreparedContract } from './prepare.js';

/** Compiles a contract, and makes now whatever the platform would refuse to make during a synchronous call. */
export async function loadAhead(contract: PreparedContract): Promise<void> {
  const program = contract.fastProgram();
  await (program?.executable ?? contract.plain).compileAhead();
  if (!limitsSynchronousLoading()) return;
  if (program?.executable.isTooLargeToBlock) program.ownPaths ??= await pathsFor(program);
  // Either can be many times the size of the fast form.
  await contract.plain.keepSpares();
  await contract.profiled.executable.keepSpares();
}

/** An instance is tied to its path's memory. One that would last for a single call is no better than a plain one. */
async function pathsFor(program: FastProgram): Promise<FastPath[]> {
  if (!program.reusable) return [];
  const path = new FastPath(program.layout);
  await path.instantiateAhead(program);
  return [path];
}
