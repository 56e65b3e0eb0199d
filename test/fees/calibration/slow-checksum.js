// A setup file whose one function works far longer for each byte than its fee pays for. timings.json is the `timings` of
//   gasworks fees calibrate --setup slow-checksum.js --only slow_checksum,block_index,sha256,promise_batch_create --rounds 15 --json
import { CustomCost, hostFunction } from 'gasworks';

export const checksumWith = (Cost) => {
  const [base, byte] = [new Cost('checksum_base', 50e9), new Cost('checksum_byte', 100_000)];
  return hostFunction({
    name: 'slow_checksum',
    params: ['data: bytes'],
    returns: 'u32',
    run(call, length, pointer) {
      const data = call.read(length, pointer);
      call.gas.pay(base);
      call.gas.payPer(byte, data.length);
      let sum = 0;
      for (let pass = 0; pass < 100; pass++)
        for (let at = 0; at < data.length; at++) sum = Math.imul(sum, 31) ^ data[at];
      return sum >>> 0;
    },
  });
};

export const hostFunctions = [checksumWith(CustomCost)];
