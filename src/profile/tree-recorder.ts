import type { GasRecorder } from '../support/gas-recorder.js';
import type { CallProfile, Frame, FrameKind } from './call-profile.js';
import { demangle } from './demangle.js';

/** Shallow enough for `JSON.stringify`, `structuredClone` and the viewers, which all recurse. */
export const MAX_DEPTH = 256;
/** Two functions that call each other twice have a new stack for every call. */
export const MAX_FRAMES = 50_000;
export const MAX_NAME_LENGTH = 1000;

interface Label {
  readonly name: string;
  readonly kind: FrameKind;
}

const FOLDED: Label = { name: '[further calls]', kind: 'folded' };

class Node {
  calls = 0;
  selfGas = 0;
  children: Map<Label, Node> | undefined = undefined;
  /** Spares a loop the look-up. */
  lastChild: Node | undefined = undefined;

  constructor(
    readonly label: Label,
    readonly parent: Node | undefined,
  ) {}
}

/** Builds one call's tree. Between two events, all gas goes to the frame on top, so the parts sum to the whole. */
export class TreeRecorder implements GasRecorder {
  /** Each after its parent. */
  private readonly nodes: Node[];
  private top: Node;
  private burnt = 0;
  /** The whole stack, which goes on where the tree is folded. */
  private readonly stack: Label[] = [];
  private depth = 0;
  /** How many frames of the stack lie above a folded `top`. */
  private hidden = 0;
  private functionNames: readonly string[] = [];
  private functionLabels: (Label | undefined)[] = [];
  private readonly labels = { function: new Map<string, Label>(), host: new Map(), fee: new Map() };

  constructor(
    name: string,
    private readonly deliver: (result: Pick<CallProfile, 'root' | 'failure'>) => void,
  ) {
    this.top = new Node({ name, kind: 'call' }, undefined);
    this.top.calls = 1;
    this.nodes = [this.top];
  }

  nameFunctions(names: readonly string[]): void {
    this.functionNames = names;
    this.functionLabels = names.map(() => undefined);
  }

  enterFunction(index: number, burnt: number): void {
    this.push((this.functionLabels[index] ??= this.labelOf('function', readable(this.functionNames[index]!))), burnt);
  }

  enter(kind: 'host' | 'fee', name: string, burnt: number): void {
    this.push(this.labelOf(kind, name), burnt);
  }

  leave(burnt: number): void {
    this.charge(burnt);
    this.depth--;
    if (this.hidden > 0) this.hidden--;
    else this.top = this.top.parent!;
  }

  end(burnt: number, message: string | undefined): void {
    this.charge(burnt);
    const root = this.toFrames();
    if (message === undefined) return this.deliver({ root });
    const stack = this.stack.slice(0, this.depth).map(({ name }) => name);
    this.deliver({ root, failure: { message, stack: stack.toReversed() } });
  }

  /** Functions of one name, such as a generic one's instances, share their frames. */
  private labelOf(kind: keyof TreeRecorder['labels'], name: string): Label {
    const known = this.labels[kind];
    if (!known.has(name)) known.set(name, { name, kind });
    return known.get(name)!;
  }

  private charge(burnt: number): void {
    this.top.selfGas += burnt - this.burnt;
    this.burnt = burnt;
  }

  private push(label: Label, burnt: number): void {
    const { top } = this;
    this.charge(burnt);
    this.stack[this.depth++] = label;
    if (top.label === FOLDED) {
      this.hidden++;
      top.calls++;
      return;
    }
    if (top.lastChild?.label !== label) top.lastChild = top.children?.get(label) ?? this.addChild(label);
    this.top = top.lastChild;
    this.top.calls++;
  }

  private addChild(wanted: Label): Node {
    const label = this.depth < MAX_DEPTH && this.nodes.length < MAX_FRAMES ? wanted : FOLDED;
    const children = (this.top.children ??= new Map());
    if (!children.has(label)) {
      children.set(label, new Node(label, this.top));
      this.nodes.push(children.get(label)!);
    }
    return children.get(label)!;
  }

  private toFrames(): Frame {
    const frames = new Map<Node, Frame>();
    for (const node of this.nodes.toReversed()) {
      const { label, calls, selfGas } = node;
      const children = Array.from(node.children?.values() ?? [], (child) => frames.get(child)!).filter(
        ({ kind, gas }) => kind !== 'fee' || gas > 0,
      );
      const gas = children.reduce((sum, child) => sum + child.gas, selfGas);
      frames.set(node, { name: label.name, kind: label.kind, calls, gas, selfGas, children });
    }
    return frames.get(this.nodes[0]!)!;
  }
}

function readable(symbol: string): string {
  const name = demangle(symbol);
  return name.length > MAX_NAME_LENGTH ? `${name.slice(0, MAX_NAME_LENGTH)}…` : name;
}
