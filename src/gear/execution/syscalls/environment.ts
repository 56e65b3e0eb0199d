import { hash256 } from '../../ids.js';
import { backendError } from '../errors.js';
import { encodeEnvVars } from '../layouts.js';
import { syscall } from '../syscall.js';

export const environmentSyscalls = [
  syscall({
    name: 'gr_env_vars',
    params: ['version: u32', 'into: pointer'],
    weight: 'grEnvVars',
    run({ execution, memory }, version, into) {
      if (version !== 1) execution.end(backendError(`gr_env_vars: there is no version ${version}`));
      const { existentialDeposit, valuePerGas, schedule } = execution.environment;
      const vars = encodeEnvVars(existentialDeposit, schedule.rentWeights.mailboxThreshold, valuePerGas);
      if (!memory.claim(into, vars.length)) execution.end(backendError('gr_env_vars: a pointer leads outside memory'));
      memory.raw.write(into, vars);
    },
  }),
  syscall({
    name: 'gr_block_height',
    params: [],
    writes: 'u32',
    weight: 'grBlockHeight',
    run: ({ execution }) => execution.environment.height,
  }),
  syscall({
    name: 'gr_block_timestamp',
    params: [],
    writes: 'u64',
    weight: 'grBlockTimestamp',
    run: ({ execution }) => execution.environment.timestamp,
  }),
  syscall({
    name: 'gr_program_id',
    params: [],
    writes: 'actorId',
    weight: 'grProgramId',
    run: ({ execution }) => execution.incoming.destination,
  }),
  syscall({
    name: 'gr_gas_available',
    params: [],
    writes: 'u64',
    weight: 'grGasAvailable',
    run: ({ execution }) => execution.funds.gas,
  }),
  syscall({
    name: 'gr_value_available',
    params: [],
    writes: 'value',
    weight: 'grValueAvailable',
    run: ({ execution }) => execution.funds.value,
  }),
  syscall({
    name: 'gr_random',
    params: ['subject: hash'],
    writes: 'heightAndHash',
    weight: 'grRandom',
    run({ execution }, subject) {
      const { seed, height } = execution.environment.random(execution.incoming.id);
      return { height, hash: hash256(subject, seed) };
    },
  }),
];
