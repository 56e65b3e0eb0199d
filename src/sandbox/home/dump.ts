// `view-state dump-state`: the latest state, as the genesis of a chain that would go on from it.
import { join } from 'node:path';
import { stringify } from 'lossless-json';
import { SIZE_LIMITS, readBytes } from '../../node/files.js';
import { refuseReplacing } from '../../node/output-file.js';
import { dumpRecords } from '../dump-records.js';
import { readState } from '../store/store.js';
import { FILES, OWNER_ONLY, writeWhole } from './files.js';
import type { Home } from './home.js';

export interface DumpOptions {
  /** Writes a whole home folder, with the records in a file of their own. */
  readonly stream?: boolean;
  /** Default: output.json in the home folder, or with `stream` the folder output. */
  readonly file?: string;
}

export function dumpState(home: Home, { stream, file }: DumpOptions): void {
  const target = file ?? join(home.folder, stream ? 'output' : 'output.json');
  const own = [...Object.values(home.paths), join(home.folder, FILES.config), join(home.folder, FILES.data)];
  const inside = stream ? Object.values(FILES).map((name) => join(target, name)) : [];
  for (const path of [target, ...inside]) refuseReplacing('--file', path, own);

  const state = readState(home);
  const { height, timestamp, totalSupply } = state.head;
  const records = [...dumpRecords(state)];
  const genesis = {
    ...home.genesisConfig,
    genesis_time: new Date(Number(timestamp / 1_000_000n)).toISOString(),
    genesis_height: height + 1,
    total_supply: String(totalSupply),
  };
  if (!stream) return writeJson(target, { ...genesis, records });

  writeJson(join(target, FILES.genesis), { ...genesis, records: [] });
  writeJson(join(target, FILES.records), records);
  for (const key of ['validatorKey', 'nodeKey'] as const)
    writeWhole(join(target, FILES[key]), readBytes(home.paths[key], SIZE_LIMITS.state), OWNER_ONLY);
  writeJson(join(target, FILES.config), {
    ...home.config,
    genesis_file: FILES.genesis,
    genesis_records_file: FILES.records,
    validator_key_file: FILES.validatorKey,
    node_key_file: FILES.nodeKey,
  });
}

function writeJson(path: string, json: object): void {
  writeWhole(path, `${stringify(json, null, 2)}\n`);
}
