import type { GearStep, NearStep, Step } from '../protocol.js';

export interface Example {
  /** Each contract's name, and its file in examples/. */
  readonly files: Readonly<Record<string, string>>;
  readonly about: string;
  readonly setUp: readonly Step[];
  /** Ready-made contents of the form, by their labels. The form starts with the first. */
  readonly suggestions: Readonly<Record<string, NearStep | GearStep>>;
}

const [TOKEN, VAULT, ALICE, BOB] = ['token.near', 'vault.near', 'alice.near', 'bob.near'];

function call(account: string, method: string, args: object, deposit = '0'): NearStep {
  const json = JSON.stringify(args);
  return { kind: 'call', account, method, args: json, format: 'json', signer: ALICE, deposit, gas: '300 Tgas' };
}

function send(payload: string): GearStep {
  return { kind: 'send', payload, format: 'text', from: 'alice', value: '0', gas: '750 Ggas' };
}

export const EXAMPLES: Readonly<Record<string, Example>> = {
  token: {
    files: { [TOKEN]: 'token.wasm', [VAULT]: 'vault.wasm' },
    about: 'Alice starts with 1,000 tokens. The vault keeps up to 600, and gives back the rest.',
    setUp: [
      call(TOKEN, 'new', { owner_id: ALICE, total_supply: '1000', name: 'Example', symbol: 'EX' }),
      call(VAULT, 'new', { token_id: TOKEN, limit: '600', lock_ns: '0' }),
      call(TOKEN, 'storage_deposit', { account_id: BOB }, '0.01 NEAR'),
      call(TOKEN, 'storage_deposit', { account_id: VAULT }, '0.01 NEAR'),
    ],
    suggestions: {
      'Pay Bob': call(TOKEN, 'ft_transfer', { receiver_id: BOB, amount: '10' }, '1 yocto'),
      'Fill vault': call(TOKEN, 'ft_transfer_call', { receiver_id: VAULT, amount: '700', msg: '' }, '1 yocto'),
      "Bob's balance": { ...call(TOKEN, 'ft_balance_of', { account_id: BOB }), kind: 'view' },
      Overdraw: call(TOKEN, 'ft_transfer', { receiver_id: BOB, amount: '5000' }, '1 yocto'),
    },
  },
  ping: {
    files: { program: 'ping.wasm' },
    about: 'It answers PING and counts them in its state. LATER writes to your mailbox three blocks on.',
    setUp: [send('')],
    suggestions: {
      Ping: send('PING'),
      'Write later': send('LATER'),
      Panic: send('HELLO'),
      'Endless loop': send('LOOP'),
    },
  },
};
