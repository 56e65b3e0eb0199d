import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Gives each test of the enclosing suite an empty folder. */
export function scratchFolder() {
  let folder = '';
  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), 'gasworks-'));
  });
  afterEach(() => rmSync(folder, { recursive: true, force: true }));

  const path = (name = '') => join(folder, name);
  const write = (name, contents) => {
    writeFileSync(path(name), contents);
    return path(name);
  };
  return { path, write };
}
