// Installs better-sqlite3, once, beside the one example that needs it. It may compile for minutes, so it is not a
// devDependency: npm would then build it for everyone who installs gasworks from a git URL.
import { execSync } from 'node:child_process';
import { createRequire } from 'node:module';

const VERSION = '12.11.1';
const examples = new URL('../examples/', import.meta.url);

try {
  const Database = createRequire(examples)('better-sqlite3');
  new Database(':memory:').close();
} catch {
  console.error('Building better-sqlite3. With no prebuilt binary to download, this takes a few minutes...');
  const npm = (command, cwd) => execSync(`npm ${command}`, { cwd, stdio: ['ignore', 2, 2] });
  npm(`install better-sqlite3@${VERSION} --prefix . --no-save --ignore-scripts --no-audit --no-fund`, examples);
  npm('run install', new URL('node_modules/better-sqlite3', examples));
}
