// The checks on what a program imports and exports, and on its types.
import { quote } from '../../support/input-error.js';
import { describeType, sameTypes, type Export, type Global, type Module } from '../../wasm/module.js';
import { syscallSignature } from '../execution/syscalls.js';
import { CodeError } from './code-error.js';
import { SYSTEM_BREAK } from './instrument.js';

export const entryPoints = ['init', 'handle', 'handle_reply', 'handle_signal', 'state', 'metahash'] as const;

export type EntryPoint = (typeof entryPoints)[number];

export function exportedGlobal({ globals, spaces }: Module, { name, index }: Export): Global {
  const global = globals[index - (spaces.globals.length - globals.length)];
  if (global === undefined)
    throw new CodeError('ImportedGlobalExported', `the export ${quote(name)} is an imported global`);
  return global;
}

export function checkGlobalExports(module: Module): void {
  for (const item of module.exports) {
    if (item.kind === 'global' && exportedGlobal(module, item).mutable) {
      throw new CodeError('MutableGlobalExported', `the export ${quote(item.name)} is a mutable global`);
    }
  }
}

export function checkStart({ start }: Module): void {
  if (start !== undefined) {
    throw new CodeError(
      'StartFunction',
      `function ${start} is a start function, which a program may not have; export it as init`,
    );
  }
}

export function checkExports({ exports, functions, spaces }: Module): void {
  const exported = exports.filter(({ kind }) => kind === 'function');
  for (const { name, index } of exported) {
    if (index < spaces.functions.length - functions.length) {
      throw new CodeError('ImportedFunctionExported', `the export ${quote(name)} is an imported function`);
    }
    if (!entryPoints.includes(name as EntryPoint)) {
      throw new CodeError('UnknownExport', `the exported function ${quote(name)} is none of ${entryPoints.join(', ')}`);
    }
    const type = spaces.functions[index]!;
    if (type.params.length + type.results.length > 0) {
      throw new CodeError('WrongExportSignature', `the export ${name} must be () -> (), not ${describeType(type)}`);
    }
  }
  if (!exported.some(({ name }) => name === 'init' || name === 'handle')) {
    throw new CodeError('NoEntryPoint', 'a program must export a function named init or handle');
  }
}

/** The module that an import comes from is not checked: a wrong one fails only when the program is run. */
export function checkImports({ imports, types }: Module): void {
  const seen = new Set<string>();
  for (const item of imports) {
    const what = `the import ${quote(item.name)}`;
    if (item.kind === 'global')
      throw new CodeError('GlobalImported', `${what} is a global, which a program may not import`);
    if (item.kind === 'table')
      throw new CodeError('TableImported', `${what} is a table, which a program may not import`);
    if (item.kind === 'memory') continue;

    const expected = item.name === SYSTEM_BREAK ? undefined : syscallSignature(item.name);
    if (expected === undefined) throw new CodeError('UnknownImport', `${what} is not a syscall that a program may use`);
    if (seen.has(item.name)) throw new CodeError('DuplicateImport', `${what} is repeated`);
    seen.add(item.name);
    const type = types[item.typeIndex]!;
    if (!sameTypes(type.params, expected.params) || !sameTypes(type.results, expected.results)) {
      throw new CodeError(
        'WrongImportSignature',
        `${what} must be ${describeType(expected)}, not ${describeType(type)}`,
      );
    }
  }
}

export function checkParameters({ types }: Module, limit: number): void {
  types.forEach(({ params, results }, index) => {
    const count = params.length + results.length;
    if (count > limit) {
      throw new CodeError(
        'TooManyParameters',
        `type ${index} has ${count} parameters and results, more than the limit of ${limit}`,
      );
    }
  });
}
