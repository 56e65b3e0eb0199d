// A Gear case, as tools/reference/gear/src/case.rs reads it.
import * as v from 'valibot';
import { ID_LENGTH, idFromBytes, type ActorId } from '../gear/ids.js';
import { InputError, quote } from '../support/input-error.js';
import { parseHex } from '../support/parse.js';
import * as is from './schema.js';

/** 64 hex digits, or a short name whose bytes are padded with zeros. */
function parseActor(name: string): ActorId {
  const isHex = name.length === 2 * ID_LENGTH || (name.length === 2 * ID_LENGTH + 2 && /^0x/i.test(name));
  const bytes = isHex ? parseHex(name) : new TextEncoder().encode(name);
  if (bytes.length > ID_LENGTH || (isHex && bytes.length < ID_LENGTH)) {
    throw new InputError(`${quote(name)} is neither 64 hex digits nor a name of up to ${ID_LENGTH} bytes`);
  }
  const id = new Uint8Array(ID_LENGTH);
  id.set(bytes);
  return idFromBytes(id);
}

const actor = is.converted(is.text, parseActor);
const payloadHex = v.optional(is.hex, '');
const value = is.orAbsent(is.unsigned(128));
/** Rounding starts far above any amount that the chain accepts. */
const gas = is.orAbsent(is.converted(is.unsigned(64), Number));
/** The place of a message among all those to users so far. */
const place = is.wholeNumber(Number.MAX_SAFE_INTEGER);

/** The first field present counts, so `wat` may stand beside `base64` as its source. */
const code = is.converted(
  is.fields({ file: is.orAbsent(is.text), base64: is.orAbsent(is.base64Bytes), wat: is.orAbsent(is.text) }),
  ({ file, base64, wat }): is.Code => {
    if (file !== undefined) return { file };
    if (base64 !== undefined) return { bytes: base64 };
    if (wat !== undefined) return { wat };
    throw new InputError('must have one of file, base64 and wat');
  },
);

const message = { from: actor, to: actor, payloadHex, gas, value };

const STEPS = {
  check: is.fields({ op: v.literal('check'), code }),
  code: is.fields({ op: v.literal('code'), code }),
  program: is.fields({ op: v.literal('program'), id: actor, code }),
  send: is.fields({ op: v.literal('send'), ...message }),
  call: is.fields({ op: v.literal('call'), ...message, repeat: is.repeat }),
  peek: is.fields({ op: v.literal('peek'), ...message }),
  run: is.fields({ op: v.literal('run'), blocks: is.wholeNumber(2 ** 32 - 1), allowance: gas }),
  reply: is.fields({ op: v.literal('reply'), from: actor, to: place, payloadHex, value }),
  claim: is.fields({ op: v.literal('claim'), from: actor, to: place }),
  state: is.fields({ op: v.literal('state'), of: actor, payloadHex }),
  account: is.fields({ op: v.literal('account'), of: actor }),
};

export type GearStep = v.InferOutput<(typeof STEPS)[keyof typeof STEPS]>;

export interface GearCase {
  readonly name: string;
  readonly users: readonly ActorId[];
  readonly steps: readonly GearStep[];
}

const unknownStep = is.fields({
  op: is.converted(is.text, (name): never => {
    throw new InputError(`${quote(name)} is not a known step; use one of ${Object.keys(STEPS).join(', ')}`);
  }),
}) as v.GenericSchema<unknown, never>;

const step = v.lazy((json) => {
  const name = (json as { op?: unknown } | null)?.op;
  return typeof name === 'string' && Object.hasOwn(STEPS, name) ? STEPS[name as keyof typeof STEPS] : unknownStep;
});

const gearCase = is.fields({ name: is.text, users: is.listOf(actor), steps: is.listOf(step) });

export function parseGearCase(json: unknown): GearCase {
  return is.validate(gearCase, json);
}
