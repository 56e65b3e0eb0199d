// Lets a synchronous caller wait for asynchronous work, which a worker thread does.
//
// A blocked thread gets no events, so it cannot hear that the worker has died. The worker says so itself in shared
// memory if it can. For when it cannot, because it never started or ran out of memory, it also keeps a pulse there.
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import { ForkError } from './error.js';

/** The slots of the shared memory. The worker adds to the first after each reply, and to the second as time passes. */
export const enum Signal {
  Replies,
  Pulse,
  HasExited,
  Count,
}

export const PULSE_MS = 100;

export interface Line {
  readonly port: MessagePort;
  readonly signals: Int32Array;
}

/** A refusal is a `ForkError`'s message. A fault is any other exception, which is a bug. */
export type Reply = { readonly value: unknown } | { readonly refusal: string } | { readonly fault: unknown };

/** Starts its worker at the first question, and a new one after a death. */
export class Bridge {
  private open: (Line & { readonly worker: Worker }) | undefined;

  constructor(
    private readonly file: URL,
    /** How long a worker may show no pulse, in milliseconds. It has none while it loads. */
    private readonly patience = 20_000,
  ) {}

  ask(question: unknown): unknown {
    const line = (this.open ??= this.start());
    line.port.postMessage(question);
    const reply = this.replyOn(line);
    if (reply === undefined) {
      this.open = undefined;
      line.port.close();
      void line.worker.terminate();
      throw new ForkError(
        `The thread that reads for a fork has died or did not start (${this.file.href}). ` +
          'If you bundle your tests, leave gasworks out of the bundle',
      );
    }
    if ('value' in reply) return reply.value;
    throw 'refusal' in reply ? new ForkError(reply.refusal) : reply.fault;
  }

  private start(): Line & { worker: Worker } {
    const { port1: port, port2 } = new MessageChannel();
    const signals = new Int32Array(new SharedArrayBuffer(Signal.Count * Int32Array.BYTES_PER_ELEMENT));
    const workerData: Line = { port: port2, signals };
    // Some of the process's flags, such as --input-type, would stop a worker from starting.
    const worker = new Worker(this.file, { workerData, transferList: [port2], execArgv: [] });
    // The event comes too late for `ask`, and with no listener it would end the process.
    worker.on('error', () => {}).unref();
    return { port, signals, worker };
  }

  /** Silence is counted in waits and not by the clock, which also runs while the process is suspended. */
  private replyOn({ port, signals }: Line): Reply | undefined {
    for (let silence = 0; silence < this.patience;) {
      const [replies, pulse] = [Atomics.load(signals, Signal.Replies), Atomics.load(signals, Signal.Pulse)];
      const hasExited = Atomics.load(signals, Signal.HasExited) === 1;
      const received = receiveMessageOnPort(port);
      if (received !== undefined || hasExited) return received?.message as Reply | undefined;
      Atomics.wait(signals, Signal.Replies, replies, PULSE_MS);
      silence = Atomics.load(signals, Signal.Pulse) === pulse ? silence + PULSE_MS : 0;
    }
    return undefined;
  }
}

/** The worker's end of a `Bridge`. */
export function serve<Question>({ port, signals }: Line, answer: (question: Question) => Promise<unknown>): void {
  process.on('exit', () => Atomics.store(signals, Signal.HasExited, 1));
  port.on('message', async (question: Question) => {
    const pulse = setInterval(() => Atomics.add(signals, Signal.Pulse, 1), PULSE_MS / 2);
    const reply: Reply = await answer(question).then(
      (value) => ({ value }),
      (fault: unknown) => (fault instanceof ForkError ? { refusal: fault.message } : { fault }),
    );
    clearInterval(pulse);
    port.postMessage(reply);
    Atomics.add(signals, Signal.Replies, 1);
    Atomics.notify(signals, Signal.Replies);
  });
}
