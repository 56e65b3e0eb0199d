;; Small methods that show what the command passed in, and what it kept.
(module
  (import "env" "input" (func $input (param i64)))
  (import "env" "current_account_id" (func $current_account_id (param i64)))
  (import "env" "signer_account_id" (func $signer_account_id (param i64)))
  (import "env" "predecessor_account_id" (func $predecessor_account_id (param i64)))
  (import "env" "register_len" (func $register_len (param i64) (result i64)))
  (import "env" "read_register" (func $read_register (param i64 i64)))
  (import "env" "value_return" (func $value_return (param i64 i64)))
  (import "env" "log_utf8" (func $log_utf8 (param i64 i64)))
  (import "env" "panic_utf8" (func $panic_utf8 (param i64 i64)))
  (import "env" "storage_read" (func $storage_read (param i64 i64 i64) (result i64)))
  (import "env" "storage_write" (func $storage_write (param i64 i64 i64 i64 i64) (result i64)))
  (memory 1)
  (data (i32.const 0) "n")

  ;; Copies register 0 to address 16 and gives its length.
  (func $register (result i64)
    (call $read_register (i64.const 0) (i64.const 16))
    (call $register_len (i64.const 0)))

  (func (export "echo")
    (call $input (i64.const 0))
    (call $value_return (i64.const -1) (i64.const 0)))

  (func (export "who")
    (call $current_account_id (i64.const 0))
    (call $log_utf8 (call $register) (i64.const 16))
    (call $signer_account_id (i64.const 0))
    (call $log_utf8 (call $register) (i64.const 16))
    (call $predecessor_account_id (i64.const 0))
    (call $log_utf8 (call $register) (i64.const 16)))

  (func $count (export "count")
    (if (i32.wrap_i64 (call $storage_read (i64.const 1) (i64.const 0) (i64.const 0)))
      (then (call $read_register (i64.const 0) (i64.const 8))))
    (i32.store8 (i32.const 8) (i32.add (i32.load8_u (i32.const 8)) (i32.const 1)))
    (drop (call $storage_write (i64.const 1) (i64.const 0) (i64.const 1) (i64.const 8) (i64.const 0)))
    (call $value_return (i64.const 1) (i64.const 8)))

  ;; Puts the input in a log, a key, a value and the result.
  (func $spread (export "spread")
    (call $input (i64.const 0))
    (call $log_utf8 (call $register) (i64.const 16))
    (drop (call $storage_write (i64.const -1) (i64.const 0) (i64.const -1) (i64.const 0) (i64.const 1)))
    (call $value_return (i64.const -1) (i64.const 0)))

  (func (export "spread_and_panic")
    (call $spread)
    (call $panic_utf8 (call $register) (i64.const 16))))
