// Gives contracts a price oracle: one more host function, with fees of its own. The contract is oracle.wat.
import { readFileSync } from 'node:fs';
import { Cost, CustomCost, Engine, hostFunction } from 'gasworks';

const prices = new Map([
  ['NEAR', '4.25'],
  ['BTC', '97000'],
]);

const lookUp = new CustomCost('oracle_price_base', 20e9);
const perByte = new CustomCost('oracle_price_byte', 5e6);

const oraclePrice = hostFunction({
  name: 'oracle_price',
  params: ['asset: bytes', 'price: register'], // Bytes arrive as two arguments: a length and a pointer.
  returns: 'u64',
  run(call, assetLength, assetPointer, register) {
    // Charge before the work, so that a contract with no gas left gets none done.
    call.gas.pay(Cost.base);
    call.gas.pay(lookUp);
    const asset = call.read(assetLength, assetPointer);
    call.gas.payPer(perByte, asset.length);

    const price = prices.get(new TextDecoder().decode(asset));
    if (price === undefined) return 0;
    call.registers.write(register, new TextEncoder().encode(price));
    return 1;
  },
});

const contract = readFileSync(new URL('oracle.wasm', import.meta.url));
const engine = new Engine({ hostFunctions: [oraclePrice] });

const quote = engine.run(contract, 'quote', { input: 'NEAR' });
console.log(`NEAR costs ${quote.json()}`);
for (const { name } of [lookUp, perByte]) console.log(`  ${name}: ${quote.profile[name].toLocaleString('en')} gas`);

console.log(`For DOGE: ${engine.run(contract, 'quote', { input: 'DOGE' }).error.message}`);
console.log(`On a plain engine: ${new Engine().run(contract, 'quote').error.detail}`);
