// The operating system holds this lock, and lets go however the process ends. So it is never stale, as a pid can be.
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../support/input-error.js';
import { checksum } from './checksum.js';

type Release = () => void;

/** Clients start a new server without waiting for the old one to die. */
const PATIENCE_MS = 500;

/** In macOS and the BSDs. */
const O_EXLOCK = 0x20;

/** Where names that are not files live. */
const NAMESPACES: Partial<Record<NodeJS.Platform, string>> = { linux: '\0', android: '\0', win32: '\\\\.\\pipe\\' };

export async function lockFolder(folder: string): Promise<Release> {
  for (const deadline = performance.now() + PATIENCE_MS; ; await sleep(20)) {
    try {
      return await take(folder);
    } catch (error) {
      if (!['EADDRINUSE', 'EAGAIN'].includes((error as NodeJS.ErrnoException).code!)) throw error;
      if (performance.now() > deadline) throw new InputError('is in use by another server');
    }
  }
}

async function take(folder: string): Promise<Release> {
  const namespace = NAMESPACES[process.platform];
  if (namespace === undefined) {
    const { O_CREAT, O_RDWR, O_NONBLOCK } = fs.constants;
    const file = fs.openSync(join(folder, 'lock'), O_CREAT | O_RDWR | O_NONBLOCK | O_EXLOCK);
    return () => fs.closeSync(file);
  }
  const name = checksum(fs.realpathSync.native(folder, 'buffer')).toString('hex');
  // Versions of Node differ in how they fill up a short name on Linux, so this one is as long as can be.
  const path = `${namespace}gasworks-sandbox-${name}`.padEnd(107, '-');
  const holder = createServer((socket) => socket.destroy()).unref();
  await once(holder.listen({ path, exclusive: true }), 'listening');
  return () => holder.close();
}
