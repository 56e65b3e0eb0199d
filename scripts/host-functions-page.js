// Builds docs/host-functions.md from the table of host functions, the comments on its rows, and a trial call of each.
import { hostFunctionsFor, protocolVersions, scheduleFor, VMLogic } from 'gasworks';
import { readNotes } from './host-function-notes.js';

const HEADINGS = {
  registers: 'Registers',
  context: 'Context',
  economics: 'Balances, gas and validators',
  storage: 'Storage',
  logs: 'Logs and panics',
  results: 'Results',
  hashes: 'Hashes',
  signatures: 'Signatures',
  'alt-bn128': 'alt_bn128',
  bls12381: 'BLS12-381',
  promises: 'Promises',
  'function-calls': 'Function calls',
  actions: 'Accounts and transfers',
  keys: 'Keys',
  deploy: 'Deployment',
  'state-inits': 'State inits',
  yields: 'Yields',
};

/** What a parameter brings by its meaning. `x` is its name. */
const BY_MEANING = {
  bytes: { fees: ['read[x]'] },
  publicKey: { fees: ['read[x]'], errors: ['InvalidPublicKey'] },
  accountId: { fees: ['read[x]', 'utf8_decoding[x]'], errors: ['InvalidAccountId'] },
  utf8: { fees: ['read_memory[x]', 'utf8_decoding[x]'], errors: ['TotalLogLengthExceeded'] },
  utf16: { fees: ['read_memory[x]', 'utf16_decoding[x]'], errors: ['TotalLogLengthExceeded'] },
  register: { fees: ['write_register[x]'] },
  promise: { errors: ['InvalidPromiseIndex'] },
  amount: { fees: ['read_memory[16]'] },
  amountOut: { fees: ['write_memory[16]'] },
};

/** How the work behind a fee can fail. */
const ERRORS_BY_FEE = {
  read: ['InvalidRegisterId', 'MemoryAccessViolation'],
  read_memory: ['MemoryAccessViolation'],
  write_memory: ['MemoryAccessViolation'],
  read_register: ['InvalidRegisterId'],
  write_register: ['MemoryAccessViolation'],
  utf8_decoding: ['BadUTF8'],
  utf16_decoding: ['BadUTF16'],
  trie_nodes: ['RecordedStorageExceeded'],
};

const INTRODUCTION = `# Host functions

<!-- Written by \`npm run docs\` from the rows in src/logic/host/ and their comments. -->

What a contract may import from \`env\`. [Schedules](schedules.md) has the prices, and [Embedding](embedding.md) says
how to add a function.

## Reading an entry

A function *returns* its Wasm result, and *gives* data by leaving it in a register or in memory.

| A parameter's meaning | In Wasm | Is |
| --- | --- | --- |
| \`bytes\` | Two i64s | A length and a pointer. With a length of 2^64 - 1, the pointer is a register that holds the bytes |
| \`accountId\`, \`publicKey\` | Two i64s | Such bytes, which hold an account's name, or a key in Borsh form |
| \`utf8\`, \`utf16\` | Two i64s | The length in bytes and the pointer of a text. With a length of 2^64 - 1, it ends at a zero, and each unit is a read of its own |
| \`register\`, \`promise\` | i64 | The number of one |
| \`amount\`, \`amountOut\` | i64 | A pointer to a little-endian u128 of yoctoNEAR, which is read or written |
| \`pointer\`, \`gas\`, \`u64\` | i64 | Unsigned |
| \`pointer32\`, \`u32\` | i32 | Unsigned |

| In a fee | Stands for |
| --- | --- |
| \`\\|x\\|\` | The length of x in bytes |
| \`name[x]\` | \`name_base + name_byte × \\|x\\|\`. A number in the brackets is the length itself |
| \`read[x]\` | \`read_memory[x]\`, or \`read_register[x]\` for bytes in a register |
| \`trie_nodes\` | \`touching_trie_node\` and \`read_cached_trie_node\`, each times the count that the \`External\` reports |

A fee is that of a call that does all its work: one that ends early, or leaves a register unwritten, pays less. Of an
action's or a receipt's fee, the part for sending is burnt and the part for execution is promised; both parts of a data
receipt's fee are burnt. As in nearcore, the profile counts \`new_data_receipt_base\` under \`new_action_receipt\`, and
all of a transfer's fee under \`transfer\`.

Any function that charges can also fail with \`GasExceeded\`, \`GasLimitExceeded\` or \`IntegerOverflow\`.`;

export function hostFunctionsPage() {
  const notes = readNotes();
  const latest = scheduleFor(protocolVersions.at(-1));
  const allRules = Object.fromEntries(Object.keys(latest.rules).map((rule) => [rule, true]));
  const schedule = { ...latest, rules: allRules };

  const families = new Map();
  for (const row of hostFunctionsFor(schedule).values()) {
    const note = notes.get(row.name);
    if (note === undefined) throw new Error(`${row.name} needs a comment above its row`);
    const heading = HEADINGS[note.family] ?? note.family;
    families.set(heading, [...(families.get(heading) ?? []), entry(row, note, schedule)]);
  }
  const contents = [...families.keys()].map((heading) => `[${heading}](#${anchorOf(heading)})`).join(' ·\n');
  const sections = [...families].flatMap(([heading, entries]) => [`## ${heading}`, ...entries]);
  return `${[INTRODUCTION, contents, ...sections].join('\n\n')}\n`;
}

function anchorOf(heading) {
  return heading.toLowerCase().replaceAll(',', '').replaceAll(' ', '-');
}

function entry(row, note, schedule) {
  const params = row.params.map(({ name, meaning }) => `${name}: ${meaning}`).join(', ');
  const result = { i64: ' -> u64', i32: ' -> u32' }[row.wasmResult] ?? '';
  const { fees, errors } = feesAndErrors(row, note, schedule);
  return `### ${row.name}

\`${row.name}(${params})${result}\`

${note.summary}

- Versions: ${versionsOf(row)}
- Fee: ${fees.length > 0 ? `\`${fees.join(' + ').replaceAll('*', '×')}\`` : 'none'}
- Errors: ${errors.map((kind) => `\`${kind}\``).join(', ') || 'none of its own'}`;
}

function feesAndErrors(row, note, schedule) {
  const trial = tryInView(row, schedule);
  if (trial.error?.kind === 'Deprecated') return { fees: [], errors: ['Deprecated'] };

  const fees = trial.profile.base ? ['base'] : [];
  const errors = [...note.errors];
  for (const { name, meaning } of row.params.filter(({ name }) => !note.unpriced.includes(name))) {
    fees.push(...(BY_MEANING[meaning]?.fees ?? []).map((fee) => fee.replace('[x]', `[${name}]`)));
    errors.push(...(BY_MEANING[meaning]?.errors ?? []));
  }
  fees.push(...note.fees);
  errors.push(...fees.flatMap((fee) => ERRORS_BY_FEE[/^\w+/.exec(fee)[0]] ?? []));
  if (trial.error?.kind === 'ProhibitedInView') errors.push('ProhibitedInView');
  if (row.name.startsWith('promise_batch_action_')) errors.push('CannotAppendActionToJointPromise');
  return { fees, errors: [...new Set(errors)].sort() };
}

/** A function pays `base`, and refuses a view, before it looks at its arguments. So any arguments show both. */
function tryInView({ name, wasmParams }, schedule) {
  let trial;
  const logic = new VMLogic({ schedule, context: { view: true }, trace: (hostCall) => (trial = hostCall) });
  try {
    logic.invoke(name, ...wasmParams.map(() => 0));
  } catch (error) {
    if (trial === undefined) throw error;
  }
  return trial;
}

function versionsOf({ name, enabledBy }) {
  const versions = protocolVersions.filter((version) => hostFunctionsFor(scheduleFor(version)).has(name));
  const range = versions.length > 1 ? `${versions[0]} to ${versions.at(-1)}` : (versions[0] ?? 'none yet');
  return enabledBy === undefined ? range : `${range}, by the rule \`${enabledBy}\``;
}
