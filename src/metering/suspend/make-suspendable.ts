import { LimitError } from '../../support/engine-error.js';
import { wasm2Without } from '../../wasm/features.js';
import { ModuleEditor } from '../../wasm/module-editor.js';
import type { Body } from '../../wasm/module.js';
import { readModule } from '../../wasm/read-module.js';
import { TypeChecker } from '../../wasm/type-checker.js';
import { findOverload, FREE_VALUES, mayOverloadCompiler, orRefuse } from '../compiler-load.js';
import { findCallSites, findSuspenders } from './call-sites.js';
import { FrameIO, IMPORT_COUNT, zeroOf } from './frame-io.js';
import { ResumableBody } from './resumable-body.js';

/** Each call moves all the operands under it, so a deep stack can make code grow a thousandfold. */
const sizeLimit = (originalSize: number): number => 16 * 2 ** 20 + 8 * originalSize;

/**
 * Lets the host pause a module at any import, and go on later, on a platform without JSPI. `Suspension` is the host's
 * side. The module's blocks must take no parameters. It is applied after metering, so it costs the guest no gas.
 */
export function makeSuspendable(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const module = readModule(bytes, wasm2Without('SIMD', 'externref'));
  const editor = new ModuleEditor(module, IMPORT_COUNT);
  const { bodies: out } = editor;
  const io = new FrameIO(editor);
  const checker = new TypeChecker(module);
  const suspenders = findSuspenders(module);
  let mayOverload = mayOverloadCompiler(module);

  for (const body of module.bodies) {
    if (suspenders.has(body.index)) {
      const resumable = new ResumableBody(editor, io, checker, body, findCallSites(module, body, suspenders));
      out.sized(() => resumable.write(out));
      if (out.length > sizeLimit(bytes.length)) throw new LimitError('The contract is too large to be made to wait');
      mayOverload ||= resumable.addedLocalCount > FREE_VALUES;
      addResumer(editor, io, body);
    } else {
      out.sized(() => {
        out.locals(body.locals);
        for (let at = body.first; at <= body.last; at++) editor.copyInstruction(at);
      });
    }
  }
  const suspendable = editor.finish();
  return mayOverload ? orRefuse(findOverload(suspendable) ?? suspendable) : suspendable;
}

/** Enters a function to resume it, and leaves its results for its caller's frame. */
function addResumer(editor: ModuleEditor, io: FrameIO, { index, type }: Body): void {
  const resumer = editor.addFunction({ params: [], results: [] }, (out) => {
    for (const param of type.params) out.constant(zeroOf(param));
    out.call(index + editor.functionShift);
    for (const [position, result] of [...type.results.entries()].toReversed())
      out.setGlobal(io.resultGlobal(position, result));
  });
  editor.output.exports.push({ name: `resume${index}`, kind: 'function', index: resumer });
}
