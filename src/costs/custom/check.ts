import { nearMiss } from '../../support/near-miss.js';
import type { ScheduleProblem } from './schedule-error.js';
import { describe, isRecord, Refusal, type Reader } from './values.js';

/** The shape that an input must have: a reader at each leaf. */
export type Form = Reader<unknown> | Section;
interface Section {
  readonly [name: string]: Form;
}

export interface Checked {
  /** The input in normal form, without its bad values. */
  readonly value: unknown;
  readonly problems: ScheduleProblem[];
}

/** Holds an input to a form, and goes on after each problem so that the user learns of them all. */
export function check(form: Section, input: unknown, mayBeAbsent: (name: string) => boolean): Checked {
  const problems: ScheduleProblem[] = [];

  function visit(expected: Form, value: unknown, path: string): unknown {
    const read = typeof expected === 'function' ? expected(value) : visitSection(expected, value, path);
    if (!(read instanceof Refusal)) return read;
    problems.push({ path, message: read.message });
    return undefined;
  }

  function visitSection(section: Section, value: unknown, path: string): object | Refusal {
    if (!isRecord(value)) return new Refusal('an object', value);
    for (const name of Object.keys(value)) {
      if (Object.hasOwn(section, name)) continue;
      const printed = /^\w{1,80}$/.test(name) ? name : describe(name);
      problems.push({ path: join(path, printed), message: `unknown name${suggestion(name, section, form)}` });
    }
    const fields: Record<string, unknown> = {};
    for (const [name, expected] of Object.entries(section)) {
      if (value[name] !== undefined) fields[name] = visit(expected, value[name], join(path, name));
      else if (!mayBeAbsent(name)) problems.push({ path: join(path, name), message: 'missing' });
    }
    return fields;
  }

  return { value: visit(form, input, ''), problems };
}

export function join(...names: string[]): string {
  return names.filter((name) => name !== '').join('.');
}

/** A name may be misspelt, or right but in the wrong section. */
function suggestion(name: string, section: Section, whole: Section): string {
  const known = Object.keys(section);
  const elsewhere = pathsOf(name, whole);
  // A name that every fee has, such as `gas`, points to none of them.
  const meant = (elsewhere.length <= 2 ? elsewhere[0] : undefined) ?? nearMiss(name, known);
  if (meant !== undefined) return `; did you mean ${meant}?`;
  return known.length <= 12 ? `; expected one of ${known.join(', ')}` : '';
}

function pathsOf(name: string, section: Section): string[] {
  return Object.entries(section).flatMap(([key, form]) => {
    if (key === name) return [key];
    return typeof form === 'function' ? [] : pathsOf(name, form).map((path) => join(key, path));
  });
}
