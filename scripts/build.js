// Compiles src/ into an empty dist/, so that a removed source file leaves nothing behind in the package.
import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync } from 'node:fs';

const root = new URL('..', import.meta.url);

rmSync(new URL('dist', root), { recursive: true, force: true });
const { status } = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc'], { cwd: root, stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);

const { bin } = JSON.parse(readFileSync(new URL('package.json', root), 'utf8'));
for (const path of Object.values(bin)) chmodSync(new URL(path, root), 0o755);
