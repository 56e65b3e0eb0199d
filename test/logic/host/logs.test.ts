import assert from 'node:assert/strict';
import { assertFails, MAX, MEMORY_SIZE, setUp, withLimits } from '../set-up.js';

const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('logs and panics', () => {
  it('keeps a byte order mark, and prices a log by its length in UTF-8', () => {
    const { logic, put, charges } = setUp();
    logic.log_utf8(...put('\ufeffhi'));
    const fees = charges(() => logic.log_utf16(...put(utf16('\ufeff😀'))));
    assert.deepEqual([fees.utf16_decoding_byte, fees.log_byte], [6, 7]);
    assert.deepEqual(logic.logs, ['\ufeffhi', '\ufeff😀']);
  });

  it('reads text that ends at a zero one unit at a time', () => {
    const { logic, put, charges, memory } = setUp();
    assert.equal(charges(() => logic.log_utf8(MAX, put('abc')[1])).read_memory_base, 4);
    assert.equal(charges(() => logic.log_utf16(MAX, put(utf16('aĀ'))[1])).read_memory_base, 3);
    assert.deepEqual(logic.logs, ['abc', 'aĀ']);
    memory.fill(1, MEMORY_SIZE - 3);
    for (const pointer of [MEMORY_SIZE - 3, MAX]) {
      assertFails(() => logic.log_utf8(MAX, pointer), 'MemoryAccessViolation');
      assertFails(() => logic.log_utf16(MAX, pointer), 'MemoryAccessViolation');
    }
  });

  it('limits the number of logs', () => {
    const { logic } = setUp({ schedule: withLimits({ max_number_logs: 1 }) });
    logic.log_utf8(0, 0);
    assertFails(() => logic.log_utf16(0, 0), 'NumberOfLogsExceeded', 'The number of logs will exceed the limit 1');
  });

  it("limits their total length, with nearcore's figure in each message", () => {
    const attempts = [
      [11, ({ logic, put }) => logic.panic_utf8(...put('1234567'))],
      [11, ({ logic, put }) => logic.log_utf8(MAX, put('123456789')[1])],
      [12, ({ logic, put }) => logic.log_utf16(MAX, put(utf16('123456'))[1])],
      [22, ({ logic, put }) => logic.log_utf16(...put(utf16('€€€')))],
      [MAX, ({ logic }) => logic.log_utf8(MAX - 1n, 0)],
    ];
    for (const [length, attempt] of attempts) {
      const guest = setUp({ schedule: withLimits({ max_total_log_length: 10 }) });
      guest.logic.log_utf8(4, 0);
      const message = `The length of a log message ${length} exceeds the limit 10`;
      assertFails(() => attempt(guest), 'TotalLogLengthExceeded', message);
    }
  });

  it('refuses broken text', () => {
    const { logic, put } = setUp();
    assertFails(() => logic.log_utf8(...put([0xc3])), 'BadUTF8');
    assertFails(() => logic.log_utf16(3, 0), 'BadUTF16');
    assertFails(() => logic.log_utf16(...put(utf16('\ud800'))), 'BadUTF16');
  });

  it('logs an abort, and then panics', () => {
    const { logic, put } = setUp();
    const string = (text) => put([2 * text.length, 0, 0, 0, ...utf16(text)])[1] + 4;
    const text = 'oops, filename: "a.ts" line: 4294967295 col: 2';
    assertFails(
      () => logic.abort(string('oops'), string('a.ts'), 2 ** 32 - 1, 2),
      'GuestPanic',
      `Smart contract panicked: ${text}`,
    );
    assert.deepEqual(logic.logs, [`ABORT: ${text}`]);
    assertFails(() => logic.abort(3, 4, 0, 0), 'BadUTF16');
  });
});
