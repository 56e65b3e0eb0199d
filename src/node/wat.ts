import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { InputError } from '../support/input-error.js';

type Assembler = (text: string) => Uint8Array;

let assembler: Promise<Assembler> | undefined;

/** Assembles WebAssembly text. The assembler is an optional peer of 15 MB, so it is loaded on first use. */
export async function assembleWat(text: string): Promise<Uint8Array> {
  const assemble = await (assembler ??= loadAssembler());
  try {
    return assemble(text);
  } catch (error) {
    throw new InputError(`not valid WebAssembly text: ${summarise((error as Error).message)}`);
  }
}

async function loadAssembler(): Promise<Assembler> {
  const module = readFileSync(locateAssembler());
  const { initSync, wat2wasm } = await import('@wasmer/sdk');
  // The package's own `init` tries to fetch this file, which fails on Node.
  initSync({ module });
  return wat2wasm;
}

function locateAssembler(): string {
  try {
    return createRequire(import.meta.url).resolve('@wasmer/sdk/wasm');
  } catch {
    throw new InputError('WebAssembly text needs an assembler; install it with: npm install @wasmer/sdk@0.10.0');
  }
}

/** The assembler draws the faulty line under its message; keep the message and the place. */
function summarise(message: string): string {
  const place = /<anon>:(\d+):(\d+)/.exec(message);
  const cause = message.split('\n', 1)[0]!.replace(/ at <anon>.*/, '');
  return place ? `${cause} at line ${place[1]}, column ${place[2]}` : cause;
}
