// Contracts whose methods are lists of host calls.
import { hostFunctions } from '../../src/logic/host-functions.js';
import { bytes, contract } from '../vm/contracts.js';

/** An argument that is a pointer to some u64s. */
export const words = (...values) => ({ pointee: new Uint8Array(BigUint64Array.from(values).buffer) });

/** An argument that is a pointer to a u128. */
export const amount = (value) => words(BigInt(value), BigInt(value) >> 64n);

/** As bytes: the contents of register 0. */
export const REGISTER = [-1, 0];

/** As bytes: the low byte of what the latest call returned. */
export const RETURNED = [1, 0];

/** Each call is a name and its arguments. Text and bytes become a length and a pointer. */
export function script(methods) {
  const [segments, signatures] = [[], {}];
  let free = 8;
  const place = (data) => {
    const escaped = Array.from(data, (byte) => `\\${byte.toString(16).padStart(2, '0')}`).join('');
    segments.push(`(data (i32.const ${free}) "${escaped}")`);
    return (free += data.length) - data.length;
  };
  const numbersOf = (argument) => {
    if (typeof argument === 'string') return numbersOf(bytes(argument));
    if (argument instanceof Uint8Array) return [argument.length, place(argument)];
    return argument.pointee === undefined ? argument : place(argument.pointee);
  };
  const statement = ([name, ...args]) => {
    const numbers = args.flatMap(numbersOf);
    const type = hostFunctions.find((row) => row.name === name).wasmResult;
    signatures[name] = `(param${' i64'.repeat(numbers.length)})${type ? ` (result ${type})` : ''}`;
    const invocation = `(call $${name} ${numbers.map((number) => `(i64.const ${number})`).join(' ')})`;
    return type ? `(${type}.store (i32.const 0) ${invocation})` : invocation;
  };
  const functions = Object.entries(methods).map(
    ([name, calls]) => `(func (export "${name}") ${calls.map(statement).join(' ')})`,
  );
  return contract([...functions, ...segments].join(' '), signatures);
}

export const returning = (value) => [['value_return', value]];
export const PANIC = [['panic_utf8', 'no']];

/** Calls a method with 10 Tgas. */
export const promise = (receiver, method, deposit = 0) => [
  'promise_create',
  receiver,
  method,
  '',
  amount(deposit),
  1e13,
];
export const callback = (after, receiver, method) => ['promise_then', after, receiver, method, '', amount(0), 1e13];
