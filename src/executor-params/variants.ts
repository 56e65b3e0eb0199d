// The variants of `ExecutorParam` in polkadot-primitives 26. JSON and SCALE both derive from this table.

/** In SCALE an entry is its index, then its kind if it has kinds, then its value if it has bits. */
export interface Variant {
  readonly name: string;
  readonly index: number;
  readonly kinds?: readonly Kind[];
  readonly bits?: 32 | 64;
  /** It changes the compiled artifact, and so counts in the preparation hash. */
  readonly affectsPreparation?: boolean;
}

export interface Kind {
  readonly name: string;
  readonly index: number;
  readonly formerName?: string;
}

export const variants: readonly Variant[] = [
  { name: 'MaxMemoryPages', index: 1, bits: 32 },
  { name: 'StackLogicalMax', index: 2, bits: 32, affectsPreparation: true },
  { name: 'StackNativeMax', index: 3, bits: 32 },
  { name: 'PrecheckingMaxMemory', index: 4, bits: 64 },
  {
    name: 'PvfPrepTimeout',
    index: 5,
    kinds: [
      { name: 'Precheck', index: 0 },
      { name: 'Prepare', index: 1, formerName: 'Lenient' },
    ],
    bits: 64,
  },
  {
    name: 'PvfExecTimeout',
    index: 6,
    kinds: [
      { name: 'Backing', index: 0 },
      { name: 'Approval', index: 1 },
    ],
    bits: 64,
  },
  { name: 'WasmExtBulkMemory', index: 7, affectsPreparation: true },
  { name: 'EnabledHostFunction', index: 8, kinds: [{ name: 'EccRfc163', index: 1 }] },
];
