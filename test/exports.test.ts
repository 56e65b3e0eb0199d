import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);

const main = {
  values: `ContractCode Cost CustomCost Engine EngineError HostError InMemoryExternal InconsistentStateError
    LATEST_PROTOCOL_VERSION ScheduleError VMLogic hostFunction hostFunctionsFor nobleCryptography parseSchedule
    prepareCryptography protocolVersions scheduleFor scheduleWith`,
  types: `AccountContract Action ActionCostName ActionFee AsyncExternal Awaitable CallContext CallError CallResult
    ContractInfo Cryptography DeclaredHostFunction EngineOptions ExecutionPath External FullContext GasCounter
    GuestMemory HostCall HostCallTrace HostCostName HostErrorKind HostFunction HostFunctionDeclaration HostParam
    InMemoryExternalOptions InvalidInput Limits Outcome ParseScheduleOptions Price Profile PromiseResult Receipt
    Registers Resume Rules RunOptions Schedule ScheduleChoice ScheduleOverrides ScheduleProblem StateChange Storage
    TracedValue Tracer TrieNodeCounts U64 VMLogicOptions`,
};

const fuzz = {
  values: 'fuzz',
  types: 'Case EngineUnderTest Finding FunctionCoverage FuzzOptions FuzzReport Invariant Peer Trial',
};

const chain = {
  values: 'Chain NEAR TGAS deterministicAccountId',
  types: `AccessKey Account AccountSettings ActionInput BlockSettings CallOptions CallPattern ChainAction ChainOptions
    KeyInput ReceiptResult SendOptions Snapshot TransactionError TransactionInput TransactionResult TransactionStatus
    ViewOptions WatchOptions`,
};

const fees = {
  values: `calibrate calibrationPage checkGasSnapshot compareSchedules diffSchedules fitTimings measureTimings
    scheduleToJson takeGasSnapshot`,
  types: `CalibrateOptions Calibration CalibrationProgress CallComparison CallSummary CaseOptions Cases CompareOptions
    Comparison CostChange Figure FitOptions GasChange GasSnapshotCheck GasSnapshotEntry GasSnapshotMove
    GasSnapshotOptions MeasureOptions OutcomeChange ProposedFee RankedFit Sample ScheduleDifference Timings Tolerance`,
};

/** By entry point and condition. What is released can never be taken back, so add a name here only on purpose. */
const pinned = {
  '.': main,
  '. node': { ...main, values: `${main.values} fastCryptography` },
  './chain': chain,
  './chain node': { values: `${chain.values} ForkError forkChain`, types: `${chain.types} ForkOptions` },
  './fuzz': fuzz,
  './fuzz node': { values: `${fuzz.values} ReplayProgram`, types: `${fuzz.types} ReplayProgramOptions` },
  './fees': fees,
  './fees node': fees,
  './profile': { values: 'Profiler toHtml toSpeedscope', types: 'CallProfile Frame FrameKind HtmlOptions' },
  './gear': {
    values: `ChainError Code CodeError EngineError MatchError Metadata MetadataError PalletError ReplyCode
      StateMetadata System VARA actorId defaultSchedule fromHex`,
    types: `Actor ActorId BlockOptions ChainErrorKind ChainMessage CodeCheck CodeErrorKind CodeId CodeOptions
      CodecPair GasInfo GasQuery GasRules GearSchedule Mailbox Message MessageId MessageStatus
      Mock MockContext Pallet PalletBlock PalletErrorKind PalletEvent PalletTurn Pattern Payload PayloadCodec
      Program ProgramOptions ProgramStatus ReplyInfo Report SendOptions Snapshot SystemOptions Trace TraceStatus Turn`,
  },
  './metering': {
    values: 'EngineError MeteredModule WasmError analyze byteStackModel unitGasModel',
    types: `AnalysisOutcome Fee GasKind GasModel MeteredInstance MeteredInstanceOptions MeteredModuleOptions
      MeteredResult Models StackModel ValueTypeName`,
  },
  './executor-params': {
    values: `ExecutorParamsError checkExecutorParams decodeExecutorParams encodeExecutorParams executorParamsHash
      executorParamsPrepHash parseExecutorParams stringifyExecutorParams`,
    types: 'ExecutorParam ExecutorParams ParamFinding Soundness',
  },
};

/** Each `[label, { types, default }]` under a part of package.json's `exports`. */
function entryPoints(label, target) {
  if (typeof target === 'string') return [];
  const nested = Object.entries(target).flatMap(([key, inner]) => entryPoints(`${label} ${key}`.trim(), inner));
  return target.types ? [[label, target], ...nested] : nested;
}

/** The names, of values and types alike, that an entry point's declaration file exports. */
function declaredNames(file) {
  return [...readFileSync(file, 'utf8').matchAll(/^export .*/gm)].flatMap(([line]) => {
    const [, list, everythingFrom] = /^export (?:type )?(?:\{(.*)\}|\* from '(.*)\.js')/.exec(line) ?? [];
    if (everythingFrom) return declaredNames(new URL(`${everythingFrom}.d.ts`, file));
    assert.ok(list, `An entry point should only list its exports, but has: ${line}`);
    return list.match(/\w+(?=\s*(,|$))/g);
  });
}

const sorted = (names) => (names.match(/\w+/g) ?? []).sort();

describe("the package's exports", () => {
  const entries = entryPoints('', JSON.parse(readFileSync(new URL('package.json', root), 'utf8')).exports);

  it('are pinned for every entry point', () => {
    assert.deepEqual(entries.map(([label]) => label).sort(), Object.keys(pinned).sort());
  });

  for (const [label, target] of entries) {
    it(`of "${label}" are the pinned values and types`, async () => {
      const { values, types } = pinned[label];
      assert.deepEqual(Object.keys(await import(new URL(target.default, root).href)).sort(), sorted(values));
      assert.deepEqual(declaredNames(new URL(target.types, root)).sort(), sorted(`${values} ${types}`));
    });
  }
});
