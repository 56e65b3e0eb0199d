// Compiles a script into a Gear program that prints the result of every syscall that it makes.
import { MAX_PAYLOAD, MAX_U32, messageLimits } from '../../gear/execution/limits.js';
import { ERROR_CODE_LENGTH, type Output, type Syscall } from '../../gear/execution/syscall.js';
import { syscalls } from '../../gear/execution/syscalls.js';
import { ID_LENGTH } from '../../gear/ids.js';
import type { CodeWriter } from '../../wasm/code-writer.js';
import { PAGE_SIZE } from '../../wasm/module.js';
import { Op } from '../../wasm/opcodes.js';
import { Dice } from '../dice.js';
import { ArgumentWriter, type Acquaintances } from './arguments.js';
import { Address, Helper, ProgramImage, USUAL_PLACES } from './program-image.js';
import { ENDINGS, handlersOf, type Action, type Handler, type Scenario, type Script } from './scenario.js';

/** Programs that message each other would go on for as long as their gas lasts. */
const MAX_EXECUTIONS = 10;

const UNSTABLE = ['gr_random', 'gr_block_timestamp'];

/** Where each kind of result is kept, and its position in the result. */
const KEPT: Partial<Record<Output, readonly (readonly [Address, number])[]>> = {
  handle: [[Address.Handle, 0]],
  reservationId: [[Address.Reservation, 0]],
  messageId: [[Address.Message, 0]],
  actorId: [[Address.Actor, 0]],
  messageAndActorId: [
    [Address.Message, 0],
    [Address.Actor, ID_LENGTH],
  ],
};

/** How many calls take a program to the limit on messages or on reservations. */
const FLOODS = { gr_send_init: messageLimits.outgoing, gr_reserve_gas: messageLimits.reservations + 1 };

/** The syscalls whose results `row` needs in order to succeed. */
function suppliersOf({ name, params }: Syscall): string[] {
  const takes = (pattern: RegExp): boolean => params.some(({ meaning }) => pattern.test(meaning));
  return [
    ...(takes(/^reservation/) ? ['gr_reserve_gas'] : []),
    ...(takes(/^handle$/) ? ['gr_send_init'] : []),
    ...(takes(/^page$/) ? ['alloc'] : []),
    ...(name === 'gr_reply_deposit' ? ['gr_send'] : []),
  ];
}

function importsOf(script: Script, roomy: boolean): string[] {
  const actions = handlersOf(script).flatMap(([, inHandler]) => inHandler);
  const rows = actions.flatMap(({ name }) => syscalls.get(name) ?? []);
  const always = ['gr_debug', 'gr_size', 'gr_message_id', 'gr_reply', 'gr_system_reserve_gas'];
  const flooding = roomy ? [...Object.keys(FLOODS), 'gr_send_push'] : [];
  return [...new Set([...always, ...flooding, ...rows.flatMap((row) => [row.name, ...suppliersOf(row)])])];
}

export function compileScript(script: Script, { bend, roomy }: Scenario, known: Acquaintances): Uint8Array {
  const image = new ProgramImage(importsOf(script, roomy), roomy);
  const dice = new Dice(script.seed);
  const add = (name: string, write: (writer: HandlerWriter, out: CodeWriter) => void): void =>
    image.addEntry(name, (out) => write(new HandlerWriter(out, image, known, bend), out));

  for (const [name, handler] of [
    ['init', script.init],
    ['handle_reply', script.reply],
    ['handle_signal', script.signal],
  ] as const) {
    if (handler !== null) add(name, (writer) => writer.countExecution().handler(handler));
  }
  add('handle', (writer, out) => {
    writer.countExecution();
    if (script.signal !== null && !dice.chance(0.3)) writer.syscall('gr_system_reserve_gas', new Dice(0));
    image.call(out.i32(Address.Scratch), 'gr_size');
    out.i32(Address.Scratch).access(Op.I32Load, 0).i32(31).op(Op.I32Shl).open(Op.If);
    writer.handler(script.odd);
    out.op(Op.Else);
    writer.handler(script.even);
    out.end();
  });
  if (script.state !== null) {
    add('state', (writer, out) => {
      writer.handler(script.state!);
      out.i32(dice.pick([Address.Executions, ...USUAL_PLACES])).i32(160);
      image.call(out.i32(MAX_U32).i32(Address.Scratch), 'gr_reply');
    });
  }
  return image.finish(!dice.chance(0.1));
}

/** A program that accepts every message and does nothing. */
export function idleProgram(): Uint8Array {
  const image = new ProgramImage(['gr_debug'], false);
  image.addEntry('handle', () => {});
  return image.finish(false);
}

class HandlerWriter {
  constructor(
    private readonly out: CodeWriter,
    private readonly image: ProgramImage,
    private readonly known: Acquaintances,
    private readonly bend: number,
  ) {}

  countExecution(): this {
    const { out } = this;
    out.i32(Address.Executions).i32(Address.Executions).access(Op.I32Load, 0).i32(1).op(Op.I32Add).tee(0);
    out.access(Op.I32Store, 0).get(0).i32(MAX_EXECUTIONS).op(Op.I32GtU).open(Op.If).op(Op.Return).end();
    return this;
  }

  handler({ actions, ending }: Handler): void {
    for (const action of actions) this.action(action);
    if (ending !== null) this.action(ending);
  }

  private action({ name, seed }: Action): void {
    const { out, image } = this;
    const dice = new Dice(seed, this.bend);
    if (name === 'trap') out.op(Op.Unreachable);
    else if (name === 'recurse') image.help(out, Helper.Recurse);
    else if (name === 'load') image.show(out, name, this.wordAddress(dice), 4);
    else if (name === 'store') out.i32(this.wordAddress(dice)).i32(dice.below(100)).access(Op.I32Store, 0);
    else {
      if (image.roomy && /send|create|reserv/.test(name) && dice.chance(0.4)) this.flood(name, dice);
      for (const supplier of suppliersOf(syscalls.get(name)!)) if (!dice.chance(0.3)) this.syscall(supplier, dice);
      this.syscall(name, dice);
      if (!ENDINGS.includes(name) && dice.chance(0.08)) this.syscall(name, dice);
    }
  }

  /** Never across the end of memory, where what the reference charges depends on its processor. */
  private wordAddress(dice: Dice): number {
    const end = this.image.pages * PAGE_SIZE;
    return dice.bent(USUAL_PLACES, [end - 4, end, end + PAGE_SIZE + 100, end + 2 * PAGE_SIZE + 100]);
  }

  syscall(name: string, dice: Dice): void {
    const { out, image } = this;
    const row = syscalls.get(name)!;
    const size = row.resultBytes.length;
    if (name.startsWith('gr_wait')) image.call(out.i32(Address.Waiting), 'gr_message_id');
    if (ENDINGS.includes(name)) image.show(out, name, 0, 0);
    if (row.returns) out.i32(Address.Scratch);

    const args = new ArgumentWriter(out, dice, image, this.known, row);
    for (const param of row.params) args.write(param);
    const isStable = !UNSTABLE.includes(name);
    const result = isStable ? args.place(size) : dice.bent([Address.Unstable], [2 ** 31]);
    if (row.output !== undefined) out.i32(result);
    image.call(out, name);

    if (row.returns) image.show(out.access(Op.I32Store, 0), name, Address.Scratch, 4);
    else if (!ENDINGS.includes(name)) image.show(out, name, result, isStable ? size : 0);
    if (args.filled !== undefined) image.show(out, 'filled', args.filled, row.fallible ? 4 : 52);
    if (result < image.pages * PAGE_SIZE - 100) this.keep(row, result);
  }

  private keep({ writes, fallible }: Syscall, result: number): void {
    const { out, image } = this;
    for (const [address, position] of (writes && KEPT[writes]) ?? []) {
      if (fallible) out.i32(result).access(Op.I32Load, 0).op(Op.I32Eqz).open(Op.If);
      image.help(out.i32(address).i32(result + (fallible ? ERROR_CODE_LENGTH : 0) + position), Helper.CopyId);
      if (fallible) out.end();
    }
  }

  /** Takes the execution to a limit that `next` has to keep, or to one short of it. */
  private flood(next: string, dice: Dice): void {
    const { out, image } = this;
    const open = (): CodeWriter => image.call(out.i32(Address.Handle - ERROR_CODE_LENGTH), 'gr_send_init');
    const reserve = (): CodeWriter => image.call(out.i64(3000).i32(1000).i32(Address.Scratch), 'gr_reserve_gas');
    const fill = (): CodeWriter => {
      open().i32(Address.Handle).access(Op.I32Load, 0).i32(Address.StackEnd).i32(MAX_PAYLOAD);
      return image.call(out.i32(Address.Scratch), 'gr_send_push');
    };
    const [times, write] =
      /reserv/.test(next) && !dice.chance(0.4)
        ? [FLOODS.gr_reserve_gas, reserve]
        : next.includes('send') && dice.chance(0.25)
          ? [messageLimits.outgoingBytes / MAX_PAYLOAD, fill]
          : [FLOODS.gr_send_init, open];
    out
      .i32(times - dice.below(2))
      .set(0)
      .open(Op.Loop);
    write().get(0).i32(1).op(Op.I32Sub).tee(0).indexed(Op.BrIf, 0).end();
    // A full draft is not left live: committing it would put megabytes into the case's outcome.
    out.i32(Address.Handle).i32(MAX_U32).access(Op.I32Store, 0);
  }
}
