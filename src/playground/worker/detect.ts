import { hostFunctionsFor, LATEST_PROTOCOL_VERSION, scheduleFor } from '../../index.js';
import { InputError, quote } from '../../support/input-error.js';
import { builtFor } from '../../wasm/built-for.js';
import type { NamedFile } from '../protocol.js';
import { textOfFile } from './text.js';

const MAGIC = [0, 0x61, 0x73, 0x6d];

/** Which chain a file was built for, by what it imports. Whether that chain accepts it is for the chain to say. */
export async function chainOf(file: NamedFile): Promise<'near' | 'gear'> {
  const { name, bytes } = file;
  if (!MAGIC.every((byte, at) => bytes[at] === byte)) throw new InputError(`${name} ${whatElse(file)}`);
  const module = await WebAssembly.compile(bytes as Uint8Array<ArrayBuffer>).catch(({ message }: Error) => {
    const cause = message.replace(/^WebAssembly\.compile\(\): /, '');
    throw new InputError(`${name} is not valid WebAssembly, and may be cut short or damaged: ${cause}`);
  });
  const evident = builtFor(bytes);
  if (evident !== undefined) return evident;

  const imports = WebAssembly.Module.imports(module);
  const functions = imports.filter(({ kind }) => kind === 'function');
  const exports = WebAssembly.Module.exports(module).filter(({ kind }) => kind === 'function');

  const near = hostFunctionsFor(scheduleFor(LATEST_PROTOCOL_VERSION));
  if (functions.some((each) => each.module === 'env' && near.has(each.name))) return 'near';
  const hasEntryPoint = exports.some((each) => each.name === 'init' || each.name === 'handle');
  if (hasEntryPoint && imports.some(({ kind }) => kind === 'memory')) return 'gear';

  const [foreign] = functions;
  if (foreign === undefined && exports.length > 0) return 'near';
  const reason = foreign
    ? `it imports ${quote(`${foreign.module}.${foreign.name}`)}, and no function of either chain`
    : 'it exports no function';
  throw new InputError(`${name} is WebAssembly, but neither a NEAR contract nor a Gear program: ${reason}.`);
}

function whatElse({ name, bytes }: NamedFile): string {
  if (bytes.length === 0) return 'is empty.';
  let text = '\0';
  try {
    text = textOfFile({ name, bytes });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  if (text.includes('\0')) return 'is not WebAssembly: it does not start with the bytes 00 61 73 6d.';
  if (/^\s*(;;|\(;|\(\s*module)/.test(text))
    return 'is WebAssembly text. Assemble it first, such as with wat2wasm, and choose the .wasm.';
  return 'is text, not WebAssembly. Choose the .wasm that your build makes.';
}
