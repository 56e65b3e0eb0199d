// Rust's v0 symbols. Each method reads one production of the grammar and returns its text.
import { decodePunycode } from './punycode.js';

/** Back references let a short symbol nest without end, or double its text at every step. */
const MAX_NESTING = 200;
const MAX_WORK = 50_000;

const BASE_62 = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
// prettier-ignore
const BASIC_TYPES: Readonly<Record<string, string>> = {
  a: 'i8', s: 'i16', l: 'i32', x: 'i64', n: 'i128', i: 'isize', h: 'u8', t: 'u16', m: 'u32', y: 'u64', o: 'u128',
  j: 'usize', f: 'f32', d: 'f64', b: 'bool', c: 'char', e: 'str', u: '()', v: '...', z: '!', p: '_',
};
const SPECIAL_NAMESPACES: Readonly<Record<string, string>> = { C: 'closure', S: 'shim' };

const MALFORMED = Symbol('malformed');

/** Takes what follows "_R". Undefined if it is malformed or past a limit. */
export function demangleV0(text: string): string | undefined {
  try {
    return new SymbolReader(text.split(/[.$]/, 1)[0]!).symbol();
  } catch (thrown) {
    if (thrown === MALFORMED) return undefined;
    throw thrown;
  }
}

function malformed(): never {
  throw MALFORMED;
}

class SymbolReader {
  private at = 0;
  private nesting = 0;
  private work = 0;
  private boundLifetimes = 0;

  constructor(private readonly text: string) {}

  symbol(): string {
    const path = this.path(true);
    // The crate that instantiated it.
    if (this.at < this.text.length) this.path();
    return this.at === this.text.length ? path : malformed();
  }

  private path(isValue = false): string {
    return this.nested(() => {
      const tag = this.next();
      if (tag === 'B') return this.backReference(() => this.path(isValue));
      if (tag === 'C') return this.named().name;
      if (tag === 'N') return this.nestedPath(isValue);
      if (tag === 'I') return `${this.path(isValue)}${isValue ? '::' : ''}<${this.list(() => this.argument())}>`;
      if (tag === 'M' || tag === 'X') {
        // Where the impl stands, which is not shown.
        this.optionalNumber('s');
        this.path();
      }
      if (tag === 'M') return `<${this.type()}>`;
      return tag === 'X' || tag === 'Y' ? `<${this.type()} as ${this.path()}>` : malformed();
    });
  }

  private nestedPath(isValue: boolean): string {
    const namespace = this.next();
    const parent = this.path(isValue);
    const { name, number } = this.named();
    if (/[a-z]/.test(namespace)) return name ? `${parent}::${name}` : parent;
    if (!/[A-Z]/.test(namespace)) malformed();
    return `${parent}::{${SPECIAL_NAMESPACES[namespace] ?? namespace}${name && `:${name}`}#${number}}`;
  }

  private argument(): string {
    if (this.eat('L')) return this.lifetime(this.number());
    return this.eat('K') ? this.constant() : this.type();
  }

  private type(): string {
    return this.nested(() => {
      const tag = this.next();
      switch (tag) {
        case 'A':
          return `[${this.type()}; ${this.constant()}]`;
        case 'S':
          return `[${this.type()}]`;
        case 'T':
          return tuple(this.items(() => this.type()));
        case 'R':
        case 'Q': {
          const lifetime = this.eat('L') ? this.number() : 0;
          return `&${lifetime ? `${this.lifetime(lifetime)} ` : ''}${tag === 'Q' ? 'mut ' : ''}${this.type()}`;
        }
        case 'P':
        case 'O':
          return `*${tag === 'P' ? 'const' : 'mut'} ${this.type()}`;
        case 'F':
          return this.binder(() => this.signature());
        case 'D': {
          const traits = this.binder(() => this.items(() => this.dynTrait()).join(' + '));
          const lifetime = this.eat('L') ? this.number() : malformed();
          return `dyn ${traits}${lifetime ? ` + ${this.lifetime(lifetime)}` : ''}`;
        }
        case 'B':
          return this.backReference(() => this.type());
        default:
          if (BASIC_TYPES[tag] !== undefined) return BASIC_TYPES[tag];
          this.at--;
          return this.path();
      }
    });
  }

  private signature(): string {
    const safety = this.eat('U') ? 'unsafe ' : '';
    const abi = this.eat('K') ? `extern "${this.eat('C') ? 'C' : this.identifier().replaceAll('_', '-')}" ` : '';
    const [params, result] = [this.list(() => this.type()), this.type()];
    return `${safety}${abi}fn(${params})${result === '()' ? '' : ` -> ${result}`}`;
  }

  /** Its associated types join the trait's own arguments. */
  private dynTrait(): string {
    let trait = this.path();
    while (this.eat('p')) {
      const opened = trait.endsWith('>') ? `${trait.slice(0, -1)}, ` : `${trait}<`;
      trait = `${opened}${this.identifier()} = ${this.eat('K') ? this.constant() : this.type()}>`;
    }
    return trait;
  }

  /** Only the constants that stable Rust allows as arguments: integers, booleans and characters. */
  private constant(): string {
    return this.nested(() => {
      const tag = this.next();
      if (tag === 'B') return this.backReference(() => this.constant());
      if (tag === 'p') return '_';
      const sign = this.eat('n') ? '-' : '';
      const value = BigInt(`0x0${this.match(/[\da-f]{0,32}_/y).slice(0, -1)}`);
      if (tag === 'b' && value <= 1n) return String(value === 1n);
      if (tag === 'c' && value <= 0x10ffffn) return `'${String.fromCodePoint(Number(value))}'`;
      return /^[iu]/.test(BASIC_TYPES[tag] ?? '') ? `${sign}${value}` : malformed();
    });
  }

  private binder(read: () => string): string {
    const count = this.optionalNumber('G');
    this.spend(count);
    this.boundLifetimes += count;
    const names = Array.from({ length: count }, (_, position) => this.lifetime(count - position));
    const text = read();
    this.boundLifetimes -= count;
    return count === 0 ? text : `for<${names.join(', ')}> ${text}`;
  }

  /** The index counts back from the last lifetime to be bound. Zero is an erased one. */
  private lifetime(index: number): string {
    if (index === 0) return "'_";
    const position = this.boundLifetimes - index;
    if (position < 0) malformed();
    return position < 26 ? `'${BASE_62[10 + position]}` : `'_${position}`;
  }

  private named(): { number: number; name: string } {
    return { number: this.optionalNumber('s'), name: this.identifier() };
  }

  private identifier(): string {
    const isUnicode = this.eat('u');
    const length = Number(this.match(/0|[1-9]\d{0,5}/y));
    this.eat('_');
    this.spend(length);
    const name = this.text.slice(this.at, (this.at += length));
    if (name.length < length) malformed();
    return isUnicode ? (decodePunycode(name) ?? malformed()) : name;
  }

  private backReference(read: () => string): string {
    const start = this.at - 1;
    const target = this.number();
    if (target >= start) malformed();
    const resume = this.at;
    this.at = target;
    const text = read();
    this.at = resume;
    return text;
  }

  /** "_" is 0, and digits before it count from 1. */
  private number(): number {
    const digits = this.match(/[\da-zA-Z]{0,11}_/y).slice(0, -1);
    return digits === '' ? 0 : Array.from(digits).reduce((sum, digit) => sum * 62 + BASE_62.indexOf(digit), 0) + 1;
  }

  private optionalNumber(tag: string): number {
    return this.eat(tag) ? this.number() + 1 : 0;
  }

  private list(read: () => string): string {
    return this.items(read).join(', ');
  }

  private items(read: () => string): string[] {
    const items = [];
    while (!this.eat('E')) items.push(read());
    return items;
  }

  private nested(read: () => string): string {
    if (++this.nesting > MAX_NESTING) malformed();
    const text = read();
    this.nesting--;
    return text;
  }

  private match(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0] ?? malformed();
    this.spend(found.length);
    this.at += found.length;
    return found;
  }

  private next(): string {
    this.spend(1);
    return this.text[this.at++] ?? malformed();
  }

  private eat(tag: string): boolean {
    if (this.text[this.at] !== tag) return false;
    this.at++;
    return true;
  }

  private spend(work: number): void {
    if ((this.work += work) > MAX_WORK) malformed();
  }
}

function tuple(items: readonly string[]): string {
  return `(${items.join(', ')}${items.length === 1 ? ',' : ''})`;
}
