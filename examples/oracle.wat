;; A contract that needs a host function which NEAR lacks. oracle.wasm is this text, assembled.
(module
  (import "env" "input" (func $input (param i64)))
  (import "env" "oracle_price" (func $oracle_price (param i64 i64 i64) (result i64)))
  (import "env" "value_return" (func $value_return (param i64 i64)))
  (import "env" "panic_utf8" (func $panic_utf8 (param i64 i64)))
  (memory 1)
  (data (i32.const 0) "no such asset")

  ;; Returns the price of the asset that the input names. A length of -1 says that the bytes are in a register.
  (func (export "quote")
    (call $input (i64.const 0))
    (if (i64.eqz (call $oracle_price (i64.const -1) (i64.const 0) (i64.const 1)))
      (then (call $panic_utf8 (i64.const 13) (i64.const 0))))
    (call $value_return (i64.const -1) (i64.const 1))))
