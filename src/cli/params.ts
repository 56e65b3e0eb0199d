import { bytesToHex } from '@noble/hashes/utils.js';
import { stringify } from 'lossless-json';
import {
  ExecutorParamsError,
  checkExecutorParams,
  encodeExecutorParams,
  executorParamsHash,
  executorParamsPrepHash,
  parseExecutorParams,
  stringifyExecutorParams,
  type ExecutorParams,
  type Soundness,
} from '../executor-params/index.js';
import { MIB, readText } from '../node/files.js';
import { InputError } from '../support/input-error.js';
import { ExitCode } from './exit-code.js';
import { print } from './terminal.js';

export interface ParamsOptions {
  readonly json?: boolean;
}

interface Report extends Soundness {
  readonly params: ExecutorParams;
  readonly scale: string;
  readonly hash: string;
  readonly prepHash: string;
}

const SIZE_LIMIT = 1 * MIB;

export async function checkParams(path: string, { json }: ParamsOptions): Promise<ExitCode> {
  const params = readParams(path);
  const report: Report = {
    ...checkExecutorParams(params),
    params,
    scale: `0x${bytesToHex(encodeExecutorParams(params))}`,
    hash: executorParamsHash(params),
    prepHash: executorParamsPrepHash(params),
  };
  await print(json ? [stringify(report)!] : show(report));
  return report.sound ? ExitCode.success : ExitCode.failure;
}

function readParams(path: string): ExecutorParams {
  try {
    return parseExecutorParams(readText(path, SIZE_LIMIT));
  } catch (error) {
    throw error instanceof ExecutorParamsError ? new InputError(`${path}: ${error.problems.join(' | ')}`) : error;
  }
}

function show({ sound, problems, warnings, params, scale, hash, prepHash }: Report): string[] {
  return [
    sound ? 'The parameters are sound' : 'The parameters are not sound',
    '',
    ...problems.map(({ message }) => `Problem    ${message}`),
    ...warnings.map(({ message }) => `Warning    ${message}`),
    `JSON       ${stringifyExecutorParams(params)}`,
    `SCALE      ${scale}`,
    `Hash       ${hash}`,
    `Prep hash  ${prepHash}`,
  ];
}
