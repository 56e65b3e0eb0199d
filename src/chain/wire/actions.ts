import { concatBytes } from '@noble/hashes/utils.js';
import { u32 } from 'scale-ts';
import type { AddKey, ChainAction, Delegate } from '../actions.js';
import { keyBytes, keySchemes } from '../keys.js';
import {
  accountId,
  bytes,
  list,
  mapped,
  nothing,
  oneOf,
  optional,
  struct,
  text,
  u128,
  u16,
  u64,
  union,
  type Codec,
} from './borsh.js';
import { deterministicState } from './state-inits.js';
import { globalContractId, indexedNonce, publicKey, signature } from './values.js';

type Access = Pick<AddKey, 'permission' | 'gasKey'>;

const permission = struct({ allowance: optional(u128), receiver: text, methods: list(text) });
const gasKey = struct({ balance: u128, nonceCount: u16 });

const access = union<Partial<Access>>(
  'a permission',
  (key) => (key.permission === undefined ? 1 : 0) + (key.gasKey === undefined ? 0 : 2),
  [struct({ permission }), nothing, struct({ gasKey, permission }), struct({ gasKey })],
);

type Variant = readonly [kind: ChainAction['kind'], codec: Codec<object>];

/** `spread` names a field of the codec's whose own fields belong to the action. */
function variant<Fields extends object>(
  kind: ChainAction['kind'],
  fields: Codec<Fields>,
  spread?: keyof Fields,
): Variant {
  const encode = (action: object): Fields => (spread ? { ...action, [spread]: action } : action) as Fields;
  const decode = ({ [spread!]: inner, ...rest }: Fields): object => ({ kind, ...rest, ...inner });
  return [kind, mapped(fields, encode, decode)];
}

const DELEGATE_TAGS = { 1: 8, 2: 14 } as const;

/** By tag. A delegate action cannot hold another. */
const undelegated: (Variant | undefined)[] = [
  variant('CreateAccount', nothing),
  variant('DeployContract', struct({ code: bytes })),
  variant('FunctionCall', struct({ method: text, args: bytes, gas: u64, deposit: u128 })),
  variant('Transfer', struct({ deposit: u128 })),
  variant('Stake', struct({ stake: u128, publicKey })),
  variant('AddKey', struct({ publicKey, nonce: u64, access }), 'access'),
  variant('DeleteKey', struct({ publicKey })),
  variant('DeleteAccount', struct({ beneficiary: accountId })),
  undefined,
  variant('DeployGlobalContract', struct({ code: bytes, mode: oneOf('a mode', ['CodeHash', 'AccountId']) })),
  variant('UseGlobalContract', struct({ contract: globalContractId })),
  variant('DeterministicStateInit', struct({ state: deterministicState, deposit: u128 }), 'state'),
  variant('TransferToGasKey', struct({ publicKey, deposit: u128 })),
  variant('WithdrawFromGasKey', struct({ publicKey, amount: u128 })),
  undefined,
  variant('UniversalStateInit', struct({ stateInit: bytes, deposit: u128 })),
];

function actionList(what: string, variants: readonly (Variant | undefined)[]): Codec<readonly ChainAction[]> {
  const tagOf = (action: ChainAction): number =>
    action.kind === 'Delegate' ? DELEGATE_TAGS[action.version] : variants.findIndex((row) => row?.[0] === action.kind);
  const codecs = variants.map((row) => row?.[1] as Codec<ChainAction> | undefined);
  return list(union(what, tagOf, codecs));
}

const delegation = { sender: accountId, receiver: accountId, actions: actionList('a delegated action', undelegated) };
const expiry = { maxBlockHeight: u64, publicKey };

/** What the sender signs, by version. */
const payloads = {
  1: variant('Delegate', struct({ ...delegation, nonce: u64, ...expiry }))[1],
  2: union('a delegate action', () => 0, [
    variant('Delegate', struct({ ...delegation, indexedNonce, ...expiry }), 'indexedNonce')[1],
  ]),
};

function signed(version: 1 | 2): Variant {
  const codec = mapped(
    struct({ payload: payloads[version], signature }),
    (action: object) => ({
      payload: action,
      signature: (action as Delegate).signature ?? blankSignature(action as Delegate),
    }),
    (fields): object => ({ ...fields.payload, version, signature: fields.signature }),
  );
  return ['Delegate', codec];
}

/** An action that is not signed still has the size of one that is. */
function blankSignature(action: Delegate): Uint8Array {
  const tag = keyBytes(action.publicKey)[0]!;
  return concatBytes(Uint8Array.of(tag), new Uint8Array(keySchemes[tag]!.signatureLength));
}

export const actions = actionList(
  'an action',
  undelegated.with(DELEGATE_TAGS[1], signed(1)).with(DELEGATE_TAGS[2], signed(2)),
);

/** NEP-461 puts 2^30 and the number of a message's own NEP before it, so that it cannot pass for a transaction. */
export function delegateMessage(action: Delegate): Uint8Array {
  return concatBytes(u32.enc(2 ** 30 + (action.version === 1 ? 366 : 611)), payloads[action.version].enc(action));
}
