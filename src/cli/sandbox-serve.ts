// Runs a home's chain until a signal stops it, for both `gasworks node` and `gasworks-sandbox run`.
import { bindingOf, parseHostName, parseOrigin, type Access } from '../sandbox/access.js';
import { readHome, type Home } from '../sandbox/home/home.js';
import { SandboxNode } from '../sandbox/node.js';
import { startServer } from '../sandbox/server.js';
import { StoreError } from '../sandbox/store/store.js';
import { InputError, quote, reading } from '../support/input-error.js';
import { schedulesFor } from './engine-options.js';
import { complain, describeFault } from './terminal.js';

export interface ServeOptions {
  readonly schedule?: string;
  readonly blockTime: string;
  readonly allowOrigin?: readonly string[];
  readonly allowHost?: readonly string[];
  readonly expose?: boolean;
}

export interface Service {
  /** Makes the home if need be, and returns its folder. It is called once the options are known to be good. */
  folder(): string;
  /** Default: the one in the home's config. */
  readonly address: string | undefined;
  check?(home: Home): void;
  announce(url: string, home: Home): Promise<unknown>;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export async function serve(options: ServeOptions, service: Service): Promise<void> {
  let stop!: () => void;
  const stopped = new Promise<void>((resolve) => (stop = resolve));
  const cleanUps: (() => unknown)[] = [];
  try {
    const access = accessOf(options);
    const blockTime = reading('--block-time', () => parseWithin(options.blockTime, 1, 3_600_000));
    const scheduleAt = await schedulesFor(options);
    for (const signal of SIGNALS) process.once(signal, stop);
    const home = await readHome(service.folder(), scheduleAt);
    service.check?.(home);
    const binding = bindingOf(service.address ?? home.rpcAddress, access);

    const node = await SandboxNode.open(home);
    cleanUps.push(() => node.close());
    const onFault = faultReporter();
    const server = await startServer(node, { binding, access, requestLimit: home.requestLimit, onFault });
    cleanUps.push(server.close, keepTicking(node, blockTime, onFault));
    await service.announce(server.url, home);
    await stopped;
  } catch (error) {
    throw error instanceof StoreError ? new InputError(error.message) : error;
  } finally {
    for (const cleanUp of cleanUps.reverse()) await cleanUp();
  }
}

export function parseWithin(text: string, least: number, most: number): number {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InputError(`${quote(text)} is not a whole number from ${least} to ${most}`);
}

function accessOf({ expose, allowOrigin = [], allowHost = [] }: ServeOptions): Access {
  const items = (list: readonly string[]): string[] => list.map((item) => item.trim()).filter((item) => item !== '');
  return {
    expose: expose ?? /^(1|true)$/i.test(process.env.GASWORKS_EXPOSE ?? ''),
    origins: reading('--allow-origin', () => items(allowOrigin).map(parseOrigin)),
    hosts: reading('--allow-host', () => items(allowHost).map(parseHostName)),
  };
}

/** Returns a function that stops it. */
function keepTicking(node: SandboxNode, period: number, onFault: (error: unknown) => void): () => void {
  const timer = setInterval(() => {
    try {
      node.tick();
    } catch (error) {
      onFault(error);
    }
  }, period);
  return () => clearInterval(timer);
}

/** A fault that recurs with every block is told once. */
function faultReporter(): (error: unknown) => void {
  let last: string | undefined;
  return (error) => {
    const message = error instanceof StoreError ? error.message : describeFault(error);
    if (message !== last) void complain(message);
    last = message;
  };
}
