;; A counter that speaks Sails' wire format: the names of a service and a method as SCALE strings, then the arguments.
;; A reply repeats the names before its result. sails-counter.wasm is this text, assembled.
;; Memory: 0 the route of Add, 12 the total, 16 the route of New, 32 a value of zero, 64 the payload, 128 a result.
(module
  (import "env" "memory" (memory 1))
  (import "env" "gr_read" (func $read (param i32 i32 i32 i32)))
  (import "env" "gr_reply" (func $reply (param i32 i32 i32 i32)))
  (data (i32.const 0) "\1cCounter\0cAdd")
  (data (i32.const 16) "\0cNew")

  ;; Reads a payload that must be the given route and a u32, and returns the u32.
  (func $argument (param $route i32) (param $length i32) (result i32) (local $at i32)
    (call $read (i32.const 0) (i32.add (local.get $length) (i32.const 4)) (i32.const 64) (i32.const 128))
    (if (i32.load (i32.const 128)) (then unreachable))
    (loop $words
      (if (i32.ne (i32.load offset=64 (local.get $at)) (i32.load (i32.add (local.get $route) (local.get $at))))
        (then unreachable))
      (br_if $words (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (local.get $length))))
    (i32.load offset=64 (local.get $length)))

  (func (export "init")
    (i32.store (i32.const 12) (call $argument (i32.const 16) (i32.const 4))))

  (func (export "handle")
    (i32.store (i32.const 12) (i32.add (i32.load (i32.const 12)) (call $argument (i32.const 0) (i32.const 12))))
    (call $reply (i32.const 0) (i32.const 16) (i32.const 32) (i32.const 128))))
