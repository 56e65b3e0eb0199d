// Gives better-sqlite3 its native part, once. Only examples/sqlite-runtime.js needs it, so setup.js leaves it out.
import { execSync } from 'node:child_process';
import Database from 'better-sqlite3';

try {
  new Database(':memory:').close();
} catch {
  console.error('Building better-sqlite3. With no prebuilt binary to download, this takes a few minutes...');
  execSync('npm rebuild better-sqlite3 --ignore-scripts=false', {
    cwd: new URL('..', import.meta.url),
    stdio: ['ignore', 2, 2],
  });
}
