import type { ChainName, GeneratorFactory } from './generator.js';

/** Each chain's generators, by name. A generator's code is loaded only when a campaign uses it. */
export const registry: Record<ChainName, Record<string, () => Promise<GeneratorFactory>>> = {
  near: {
    'host-calls': async () => (await import('./near/host-calls.js')).hostCalls,
    'vm-logic': async () => (await import('./near/host-calls.js')).directCalls,
    modules: async () => (await import('./modules/index.js')).wholeModules,
    mutations: async () => (await import('./modules/index.js')).mutations,
  },
  gear: {
    syscalls: async () => (await import('./gear/index.js')).syscalls,
  },
};
