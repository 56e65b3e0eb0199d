// Between the list as users hold it, where each variant has its own shape, and entries that are checked and all alike.
import { InputError, quote } from '../support/input-error.js';
import { isJsonObject } from '../support/json.js';
import { u64FromBits } from '../support/u64.js';
import { ExecutorParamsError, type ExecutorParam } from './params.js';
import { variants, type Kind, type Variant } from './variants.js';

export interface Entry {
  readonly variant: Variant;
  readonly kind?: Kind;
  readonly value?: bigint;
}

/** A hundred times the longest sound list. */
export const MAX_ENTRIES = 1000;

/** What may appear only once in a list, such as `MaxMemoryPages` or `PvfExecTimeout.Backing`. */
export function keyOf({ variant, kind }: Entry): string {
  return kind === undefined ? variant.name : `${variant.name}.${kind.name}`;
}

export function paramOf({ variant, kind, value }: Entry): ExecutorParam {
  const fields = [kind?.name, value === undefined ? value : u64FromBits(value)].filter((field) => field !== undefined);
  if (fields.length === 0) return variant.name as ExecutorParam;
  return { [variant.name]: fields.length === 1 ? fields[0] : fields } as unknown as ExecutorParam;
}

/** @throws ExecutorParamsError with every malformed entry. */
export function entriesOf(list: unknown): Entry[] {
  const { entries, malformed } = readEntries(list);
  if (malformed.length > 0) throw new ExecutorParamsError(malformed);
  return entries;
}

/** Goes on after a malformed entry, so that the user learns of them all. */
export function readEntries(list: unknown): { entries: Entry[]; malformed: string[] } {
  if (!Array.isArray(list)) return { entries: [], malformed: [`expected a list, but found ${describe(list)}`] };
  if (list.length > MAX_ENTRIES) return { entries: [], malformed: [tooMany(list.length)] };

  const entries: Entry[] = [];
  const malformed: string[] = [];
  for (const [index, param] of list.entries()) {
    try {
      entries.push(readEntry(param));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      malformed.push(`entry ${index + 1}: ${error.message}`);
    }
  }
  return { entries, malformed };
}

export function tooMany(count: number | bigint): string {
  return `the list has ${count} entries, more than the limit of ${MAX_ENTRIES}`;
}

function readEntry(param: unknown): Entry {
  const [name, body] = nameAndBody(param);
  const variant = variants.find((known) => known.name === name);
  if (variant === undefined) throw new InputError(`unknown parameter ${quote(name)}; ${suggestion(name, variants)}`);

  const { kinds, bits } = variant;
  if (kinds && bits) {
    if (!Array.isArray(body) || body.length !== 2) throw mustBe(name, '[kind, milliseconds]', body);
    return { variant, kind: readKind(name, kinds, body[0]), value: readUnsigned(name, bits, body[1]) };
  }
  if (kinds) return { variant, kind: readKind(name, kinds, body) };
  if (bits) return { variant, value: readUnsigned(name, bits, body) };
  // serde also reads `{"WasmExtBulkMemory": null}`.
  if (typeof param === 'string' || body === null) return { variant };
  throw new InputError(`${name} takes no value: write "${name}" to turn it on, or leave it out`);
}

function nameAndBody(param: unknown): [name: string, body: unknown] {
  if (typeof param === 'string') return [param, undefined];
  if (!isJsonObject(param)) throw new InputError(`expected a name or an object, but found ${describe(param)}`);
  const fields = Object.entries(param);
  if (fields.length !== 1) throw new InputError(`an entry holds one parameter, but this one has ${fields.length}`);
  return fields[0]!;
}

function readKind(owner: string, kinds: readonly Kind[], name: unknown): Kind {
  if (typeof name !== 'string') throw mustBe(`the kind of ${owner}`, namesOf(kinds), name);
  const kind = kinds.find((known) => known.name === name || known.formerName === name);
  if (kind === undefined) throw new InputError(`unknown kind ${quote(name)} of ${owner}; ${suggestion(name, kinds)}`);
  return kind;
}

function readUnsigned(owner: string, bits: number, given: unknown): bigint {
  const isInteger =
    typeof given === 'bigint' || Number.isInteger(given) || (typeof given === 'string' && /^\d{1,40}$/.test(given));
  const value = isInteger ? BigInt(given as bigint | number | string) : undefined;
  if (value === undefined || BigInt.asUintN(bits, value) !== value) {
    throw mustBe(owner, `a whole number from 0 to 2^${bits} - 1`, given);
  }
  if (typeof given === 'number' && !Number.isSafeInteger(given)) {
    throw new InputError(`${owner} is ${given}, which may have been rounded: give it as a bigint or a decimal string`);
  }
  return value;
}

function suggestion(name: string, known: readonly { name: string }[]): string {
  const simple = name.toLowerCase().replace(/[\s_-]/g, '');
  const meant = known.find((candidate) => candidate.name.toLowerCase() === simple);
  return meant ? `did you mean ${meant.name}?` : `expected ${namesOf(known)}`;
}

function namesOf(known: readonly { name: string }[]): string {
  return known.map(({ name }) => name).join(known.length === 2 ? ' or ' : ', ');
}

function mustBe(subject: string, requirement: string, found: unknown): InputError {
  return new InputError(`${subject} must be ${requirement}, but found ${describe(found)}`);
}

function describe(value: unknown): string {
  if (value === undefined) return 'nothing';
  if (typeof value === 'string') return quote(value);
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return value !== null && (typeof value === 'object' || typeof value === 'function') ? 'an object' : String(value);
}
