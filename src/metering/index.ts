export { EngineError } from '../support/engine-error.js';
export { WasmError } from '../wasm/wasm-error.js';
export { analyze, type AnalysisOutcome, type GasKind, type Models } from './analysis.js';
export type { MeteredInstance, MeteredInstanceOptions, MeteredResult } from './metered-instance.js';
export { MeteredModule, type MeteredModuleOptions } from './metered-module.js';
export {
  byteStackModel,
  unitGasModel,
  type Fee,
  type GasModel,
  type StackModel,
  type ValueTypeName,
} from './models.js';
