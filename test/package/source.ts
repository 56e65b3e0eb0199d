import { execSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));
const NOT_IN_A_CLONE = /(^|[\\/])(\.git|node_modules|dist|target)$/;

/** npm is a batch file on Windows, which only a shell can start. So a command names no path that needs quotes. */
export const shell = (command, cwd) => execSync(command, { cwd, encoding: 'utf8', stdio: 'pipe' });

export function link(target, path) {
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.symlinkSync(target, path, 'junction');
}

/** Copies a part of the checkout to the same place under `folder`, less what is installed or built. */
export function copyFromCheckout(part, folder) {
  fs.cpSync(join(CHECKOUT, part), join(folder, part), {
    recursive: true,
    filter: (path) => !NOT_IN_A_CLONE.test(path.slice(CHECKOUT.length)),
  });
}

/** Writes `npm pack`'s file in `folder`. Packing rebuilds dist/, so it happens in a copy. */
export function pack(folder) {
  const clone = join(folder, 'clone');
  copyFromCheckout('.', clone);
  link(join(CHECKOUT, 'node_modules'), join(clone, 'node_modules'));
  const [{ filename, files }] = JSON.parse(
    shell('npm pack --json --offline --ignore-scripts=false --foreground-scripts=false --pack-destination ..', clone),
  );
  return { filename, files: files.map(({ path }) => path) };
}
