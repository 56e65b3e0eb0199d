import { CodeWriter } from '../../wasm/code-writer.js';
import { ValueType, type Body, type Module } from '../../wasm/module.js';
import { Op } from '../../wasm/opcodes.js';
import { MAX_CHARGE } from './charges.js';
import type { Prices } from './gas-rules.js';

/** The argument of `gr_system_break`. */
const enum BreakReason {
  OutOfGas,
  StackLimit,
}

export interface StackLimiter {
  readonly global: number;
  readonly limit: number;
  /** By defined function. */
  readonly costs: readonly number[];
}

export interface GasMeter {
  readonly global: number;
  readonly chargeFunction: number;
  readonly prices: Prices;
  /** By instruction. */
  readonly charges: Float64Array;
}

/** What the limiter's code around one call costs when the limit holds. */
export function guardPrice(prices: Prices): number {
  const changes = 2 * prices.of(Op.GlobalGet, Op.I32Const, Op.GlobalSet) + prices.of(Op.I32Add, Op.I32Sub);
  return changes + prices.of(Op.GlobalGet, Op.I32Const, Op.I32GtU, Op.If);
}

/** Writes the size-prefixed bodies of an instrumented program. */
export class ProgramWriter extends CodeWriter {
  /** The source's function imports. The system break follows them, so this is also its index. */
  private readonly importCount: number;
  private readonly breakPrice: number;

  constructor(
    private readonly source: Module,
    private readonly renumber: (functionIndex: number) => number,
    private readonly limiter: StackLimiter | undefined,
    private readonly meter: GasMeter | undefined,
  ) {
    super(2 * source.bytes.length);
    this.importCount = source.spaces.functions.length - source.functions.length;
    this.breakPrice = meter?.prices.of(Op.I32Const, Op.Call) ?? 0;
  }

  body({ locals, first, last }: Body): void {
    const { source, limiter, importCount } = this;
    const { opcodes, first: immediates } = source.code;
    const charges = this.meter?.charges;
    this.sized(() => {
      this.locals(locals);
      for (let at = first; at <= last; at++) {
        if (charges !== undefined && charges[at]! > 0) this.charge(charges[at]!);
        const callee = immediates[at]!;
        if (opcodes[at] !== Op.Call) this.copyShortest(source, at);
        else if (limiter === undefined || callee < importCount) this.call(this.renumber(callee));
        else this.guardedCall(callee, limiter.costs[callee - importCount]!, 0);
      }
    });
  }

  /** Stands in for a function that the host or the table calls, where no caller knows its stack cost. */
  thunk({ index, type }: Body, stackCost: number): void {
    const prices = this.meter?.prices;
    this.sized(() => {
      this.locals([]);
      if (prices) this.charge(guardPrice(prices) + type.params.length * prices.of(Op.LocalGet) + prices.of(Op.Call));
      this.guardedCall(index, stackCost, type.params.length);
      this.end();
    });
  }

  /** Takes its argument from the gas global, along with its own price and that of calling it. */
  chargeFunction({ global, prices }: GasMeter): void {
    const ownPrice =
      prices.of(Op.I32Const, Op.Call) +
      prices.perLocal +
      prices.of(Op.GlobalGet, Op.LocalGet, Op.I64ExtendI32U, Op.I64Const, Op.I64Add, Op.LocalTee, Op.I64LtU, Op.If) +
      prices.of(Op.GlobalGet, Op.LocalGet, Op.I64Sub, Op.GlobalSet);
    this.sized(() => {
      this.locals([{ count: 1, type: ValueType.I64 }]);
      this.getGlobal(global).get(0).op(Op.I64ExtendI32U).i64(ownPrice).op(Op.I64Add).tee(1).op(Op.I64LtU);
      this.open(Op.If).i32(BreakReason.OutOfGas).call(this.importCount).end();
      this.getGlobal(global).get(1).op(Op.I64Sub).setGlobal(global).end();
    });
  }

  /** The charge function takes an unsigned i32, so more than that is paid in instalments. */
  private charge(gas: number): void {
    for (; gas > 0; gas -= MAX_CHARGE) this.i32(Math.min(gas, MAX_CHARGE)).call(this.meter!.chargeFunction);
  }

  private guardedCall(callee: number, stackCost: number, forwardedParams: number): void {
    const { global, limit } = this.limiter!;
    this.getGlobal(global).i32(stackCost).op(Op.I32Add).setGlobal(global);
    this.getGlobal(global).i32(limit).op(Op.I32GtU).open(Op.If).charge(this.breakPrice);
    this.i32(BreakReason.StackLimit).call(this.importCount).end();
    for (let param = 0; param < forwardedParams; param++) this.get(param);
    this.call(this.renumber(callee));
    this.getGlobal(global).i32(stackCost).op(Op.I32Sub).setGlobal(global);
  }
}
