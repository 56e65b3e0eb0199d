/** The parts of WebAssembly 2.0 that a reader can be told to refuse. */
export const wasm2Features = [
  'floats',
  'sign extension',
  'saturating float-to-int',
  'bulk memory',
  'reference types',
  'externref',
  'multi-value',
  'SIMD',
] as const;

/** Tail calls came after 2.0. They can be read and analysed, as finite-wasm's cases need, but not rewritten. */
export type Feature = (typeof wasm2Features)[number] | 'tail calls';

export type Features = ReadonlySet<Feature>;

/** Proposals after 2.0. They are recognised only so that a refusal can name them. */
export type LaterProposal =
  | 'component model'
  | 'custom page sizes'
  | 'exception handling'
  | 'extended constant expressions'
  | 'garbage collection'
  | 'memory control'
  | 'memory64'
  | 'multiple memories'
  | 'relaxed SIMD'
  | 'stack switching'
  | 'threads'
  | 'typed function references'
  | 'wide arithmetic';

export const WASM_2: Features = new Set(wasm2Features);

export function wasm2Without(...refused: Feature[]): Features {
  return new Set(wasm2Features.filter((feature) => !refused.includes(feature)));
}
