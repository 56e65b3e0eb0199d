import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileError } from '../node/files.js';
import { parseProtocolVersion } from '../replay/near-values.js';
import { initHome, isHome } from '../sandbox/home/init.js';
import { InputError, reading } from '../support/input-error.js';
import { ExitCode } from './exit-code.js';
import { parseWithin, serve, type ServeOptions } from './sandbox-serve.js';
import { print } from './terminal.js';

export interface NodeOptions extends ServeOptions {
  readonly home?: string;
  readonly port: string;
  readonly protocol?: string;
}

export async function node(options: NodeOptions): Promise<ExitCode> {
  const { protocol } = options;
  const port = reading('--port', () => parseWithin(options.port, 0, 65_535));
  const source = protocol === process.env.GASWORKS_PROTOCOL ? 'GASWORKS_PROTOCOL' : '--protocol';
  const protocolVersion = protocol ? reading(source, () => parseProtocolVersion(protocol)) : undefined;
  let temporary: string | undefined;
  try {
    await serve(options, {
      address: `0.0.0.0:${port}`,
      folder() {
        const folder = options.home ?? (temporary = temporaryFolder());
        if (!isHome(folder)) initHome(folder, { chainId: 'localnet', protocolVersion });
        return folder;
      },
      check({ network, paths }) {
        if (protocolVersion !== undefined && protocolVersion !== network.protocolVersion)
          throw new InputError(`${source}: the chain has version ${network.protocolVersion}, from ${paths.genesis}`);
      },
      announce: (url, { folder, network, validator, secretKey }) =>
        print([
          `url       ${url}`,
          `account   ${validator.account}`,
          `key       ${secretKey}`,
          `chain     ${network.chainId}, protocol ${network.protocolVersion}`,
          `home      ${folder}${temporary === undefined ? '' : ' (removed when the server stops)'}`,
        ]),
    });
    return ExitCode.success;
  } finally {
    if (temporary !== undefined) rmSync(temporary, { recursive: true, force: true });
  }
}

function temporaryFolder(): string {
  try {
    return mkdtempSync(join(tmpdir(), 'gasworks-node-'));
  } catch (error) {
    throw fileError(tmpdir(), error);
  }
}
