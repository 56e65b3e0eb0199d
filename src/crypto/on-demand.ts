// A curve takes longer to load than most calls take to run, and most contracts need none. Host functions are
// synchronous, so a curve is either imported ahead of the call, or loaded during it where the platform can do that.
import { EngineError } from '../support/engine-error.js';

/** By their file's name in noble/. The paths are spelt out so that a bundler can make each a chunk. */
const parts = {
  'alt-bn128': { usedBy: /^alt_bn128_/, import: () => import('./noble/alt-bn128.js') },
  bls12381: { usedBy: /^bls12381_/, import: () => import('./noble/bls12381.js') },
  ed25519: { usedBy: /^ed25519_verify$/, import: () => import('./noble/ed25519.js') },
  'ml-dsa': { usedBy: /^ml_dsa_verify$/, import: () => import('./noble/ml-dsa.js') },
  p256: { usedBy: /^p256_verify$/, import: () => import('./noble/p256.js') },
  secp256k1: { usedBy: /^ecrecover$/, import: () => import('./noble/secp256k1.js') },
};

type Part = keyof typeof parts;
type Exports<P extends Part> = Awaited<ReturnType<(typeof parts)[P]['import']>>;

const allParts = Object.keys(parts) as Part[];
const loaded = new Map<Part, unknown>();
let loadNow: ((part: Part) => unknown) | undefined;

export function setSynchronousLoader(loader: (part: Part) => unknown): void {
  loadNow = loader;
}

/** Loads what these host functions need. Other names are ignored. */
export async function loadCryptographyFor(hostFunctionNames: Iterable<string>): Promise<void> {
  const names = [...hostFunctionNames];
  await loadAhead(allParts.filter((part) => names.some((name) => parts[part].usedBy.test(name))));
}

/** Loads every curve. Outside Node, a bare `VMLogic` needs this before it uses one, and a `Chain` before it checks a signature. */
export function prepareCryptography(): Promise<void> {
  return loadAhead(allParts);
}

async function loadAhead(needed: readonly Part[]): Promise<void> {
  await Promise.all(
    needed.map(async (part) => {
      try {
        // First, because Node refuses to `require` a module while an `import` of it is under way.
        load(part);
      } catch {
        loaded.set(part, await parts[part].import());
      }
    }),
  );
}

/** Stands in for some of a part's functions, and loads it when one is first called. */
export function onDemand<P extends Part, Name extends keyof Exports<P>>(
  part: P,
  names: readonly Name[],
): Pick<Exports<P>, Name> {
  type Functions = Record<Name, (...args: unknown[]) => unknown>;
  const standIns = names.map((name) => [name, (...args: unknown[]) => (load(part) as Functions)[name](...args)]);
  return Object.fromEntries(standIns);
}

function load(part: Part): unknown {
  if (loaded.has(part)) return loaded.get(part);
  const advice = `The code for ${part} is not loaded: await prepare(code) on the Engine or Chain before running a contract that uses it, or await prepareCryptography() before anything else that does`;
  if (loadNow === undefined) throw new EngineError(advice);
  try {
    loaded.set(part, loadNow(part));
  } catch (cause) {
    throw new EngineError(advice, { cause });
  }
  return loaded.get(part);
}
