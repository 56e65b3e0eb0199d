export { executorParamsHash, executorParamsPrepHash } from './hash.js';
export { ExecutorParamsError, type ExecutorParam, type ExecutorParams } from './params.js';
export { decodeExecutorParams, encodeExecutorParams } from './scale.js';
export { checkExecutorParams, type ParamFinding, type Soundness } from './soundness.js';
export { parseExecutorParams, stringifyExecutorParams } from './text.js';
