// Plays a contract's part by hand, with no Wasm: the host functions are methods, and they charge what the chain does.
import { HostError, InMemoryExternal, VMLogic } from 'gasworks';

const external = new InMemoryExternal();
const memory = new Uint8Array(1024);
let firstFree = 0;

/** Puts text in the memory, and returns the length and the pointer that a host function takes. */
function put(text) {
  const pointer = firstFree;
  firstFree += new TextEncoder().encodeInto(text, memory.subarray(pointer)).written;
  return [firstFree - pointer, pointer];
}

/** A VMLogic lasts for one call. */
function call(method, context) {
  const logic = new VMLogic({ memory, external, context });
  try {
    method(logic);
    return logic.computeOutcome();
  } catch (thrown) {
    logic.undoWrites();
    if (thrown instanceof HostError) return logic.computeOutcome(thrown);
    throw thrown;
  }
}

const REGISTER = 0;
const IN_REGISTER = 2n ** 64n - 1n; // As a length, this says that the pointer is a register.

function setGreeting(logic) {
  logic.input(REGISTER);
  logic.storage_write(...put('greeting'), IN_REGISTER, REGISTER, REGISTER);
  logic.log_utf8(...put('The greeting has changed'));
}

function getGreeting(logic) {
  if (logic.storage_read(...put('greeting'), REGISTER) === 1n) logic.value_return(IN_REGISTER, REGISTER);
}

const set = call(setGreeting, { input: '"hello"' });
console.log(`${set.logs[0]}, for ${set.burntGas.toLocaleString('en')} gas`);

const starved = call(setGreeting, { input: '"howdy"', gas: set.burntGas - 1n });
console.log(`With too little gas: ${starved.error.message}`);
console.log(`In a view: ${call(setGreeting, { view: true }).error.message}`);
console.log(`The greeting is still ${call(getGreeting, { view: true }).json()}`);
