// Each test is a new process over the build, since what is loaded cannot be unloaded.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));

const prelude = `
  import { readFileSync } from 'node:fs';
  import { Session } from 'node:inspector';

  /** The heavy libraries that V8 has parsed, however they were loaded. */
  function loaded() {
    const heavy = /noble.(?:curves.(bls12-381|bn254|nist|secp256k1)\\.js|(ed25519|post-quantum))|(hash-wasm|mcl-wasm)/;
    const found = new Set();
    const session = new Session();
    session.connect();
    session.on('Debugger.scriptParsed', ({ params }) => found.add(heavy.exec(params.url)?.slice(1).join('')));
    session.post('Debugger.enable');
    session.disconnect();
    return [...found].filter(Boolean).sort();
  }

  const edges = readFileSync(${JSON.stringify(join(CHECKOUT, 'test/cases/near/crypto-edges.jsonl'))}, 'utf8');

  /** Whether a recorded call of the host function burns what it should. */
  function run(engine, hostFunction) {
    const { code, calls, expected } = JSON.parse(edges.split('\\n').find((line) => line.includes(hostFunction + '/')));
    const input = Buffer.from(calls[0].inputHex, 'hex');
    return String(engine.run(Buffer.from(code.base64, 'base64'), 'main', { input }).burntGas) === expected[0].burntGas;
  }

  const print = (...values) => console.log(JSON.stringify(values));`;

function printedBy(program, cwd = CHECKOUT) {
  const options = { cwd, input: prelude + program, encoding: 'utf8', env: { ...process.env, NODE_PATH: '' } };
  const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module'], options);
  assert.equal(stderr, '');
  return JSON.parse(stdout);
}

const libraries = {
  alt_bn128_g1_sum: 'bn254',
  bls12381_p1_sum: 'bls12-381',
  ecrecover: 'secp256k1',
  p256_verify: 'nist',
  ml_dsa_verify: 'post-quantum',
};

describe('cryptography on demand', () => {
  describe('on Node', () => {
    it('loads no curve for the package, for hashes or for an ordinary ed25519 signature', () => {
      const program = `
        const engine = new (await import('gasworks')).Engine();
        print(['sha256', 'keccak256', 'ed25519_verify'].map((name) => run(engine, name)), loaded());`;
      assert.deepEqual(printedBy(program), [[true, true, true], []]);
    });

    for (const [hostFunction, library] of Object.entries(libraries)) {
      it(`loads only ${library} during a call of ${hostFunction}, with no warning`, () => {
        const program = `print(run(new (await import('gasworks')).Engine(), '${hostFunction}'), loaded());`;
        assert.deepEqual(printedBy(program), [true, [library]]);
      });
    }
  });

  describe('elsewhere', () => {
    const portable = `
      const engine = new (await import('./dist/index.js')).Engine();
      const { loadCryptographyFor } = await import('./dist/crypto/backend.js');`;

    it('loads ahead just what the named host functions need', () => {
      const names = JSON.stringify([...Object.keys(libraries), 'ed25519_verify']);
      const program = `${portable}
        await loadCryptographyFor(['input', 'sha256', 'ecrecover']);
        const first = loaded();
        await loadCryptographyFor(${names});
        print(first, ${names}.every((name) => run(engine, name)));`;
      assert.deepEqual(printedBy(program), [['secp256k1'], true]);
    });

    it('throws, with advice, for a curve that is not loaded, and works once it is', () => {
      const [message, works] = printedBy(`${portable}
        const message = await Promise.resolve().then(() => run(engine, 'ecrecover')).catch((error) => error.message);
        await loadCryptographyFor(['ecrecover']);
        print(message, run(engine, 'ecrecover'));`);
      assert.match(message, /secp256k1 is not loaded: await prepare\(code\) .* or await prepareCryptography\(\)/);
      assert.equal(works, true);
    });

    it('falls back to an import where the synchronous loader fails, as it does in a bundle', () => {
      const program = `${portable}
        (await import('./dist/crypto/on-demand.js')).setSynchronousLoader(() => { throw new Error('no such file'); });
        const cause = await Promise.resolve().then(() => run(engine, 'ecrecover')).catch((error) => error.cause.message);
        await loadCryptographyFor(['ecrecover']);
        print(cause, run(engine, 'ecrecover'));`;
      assert.deepEqual(printedBy(program), ['no such file', true]);
    });
  });

  it('names the optional packages that fastCryptography lacks', () => {
    const project = fs.mkdtempSync(join(tmpdir(), 'gasworks-'));
    try {
      for (const name of ['dist', 'package.json']) {
        fs.cpSync(join(CHECKOUT, name), join(project, name), { recursive: true });
      }
      const { dependencies } = JSON.parse(fs.readFileSync(join(project, 'package.json'), 'utf8'));
      for (const name of [...Object.keys(dependencies), 'hash-wasm']) {
        const link = join(project, 'node_modules', name);
        fs.mkdirSync(join(link, '..'), { recursive: true });
        fs.symlinkSync(join(CHECKOUT, 'node_modules', name), link, 'junction');
      }
      const program = `await (await import('gasworks')).fastCryptography().catch((error) => print(error.message));`;
      assert.match(printedBy(program, project)[0], /: npm install mcl-wasm@2\.4 tiny-secp256k1@2\.2$/);
    } finally {
      fs.rmSync(project, { recursive: true, force: true });
    }
  });
});
