;; The playground's Gear example. ping.wasm is this text, assembled. A payload's first four bytes say what to do.
;; Memory: 0 texts, 200 the count of pings, 208 a value of zero, 224 a length, 228 a command, 256 a result,
;; 320 the sender and a value of zero.
(module
  (import "env" "memory" (memory 1))
  (import "env" "gr_size" (func $size (param i32)))
  (import "env" "gr_read" (func $read (param i32 i32 i32 i32)))
  (import "env" "gr_source" (func $source (param i32)))
  (import "env" "gr_reply" (func $reply (param i32 i32 i32 i32)))
  (import "env" "gr_send" (func $send (param i32 i32 i32 i32 i32)))
  (import "env" "gr_debug" (func $debug (param i32 i32)))
  (import "env" "gr_panic" (func $panic (param i32 i32)))
  (data (i32.const 0) "PING" "LATE" "LOOP" "PONG")
  (data (i32.const 16) "Ready")
  (data (i32.const 32) "Counted a ping")
  (data (i32.const 48) "Still there?")
  (data (i32.const 64) "Got an answer")
  (data (i32.const 80) "Send PING, LATER or LOOP")

  (func $read_command (result i32)
    (call $size (i32.const 224))
    (if (i32.lt_u (i32.load (i32.const 224)) (i32.const 4)) (then (return (i32.const 0))))
    (call $read (i32.const 0) (i32.const 4) (i32.const 228) (i32.const 256))
    (i32.load (i32.const 228)))

  (func $pong
    (i32.store (i32.const 200) (i32.add (i32.load (i32.const 200)) (i32.const 1)))
    (call $debug (i32.const 32) (i32.const 14))
    (call $reply (i32.const 12) (i32.const 4) (i32.const 208) (i32.const 256)))

  (func $write_in_three_blocks
    (call $source (i32.const 320))
    (call $send (i32.const 320) (i32.const 48) (i32.const 12) (i32.const 3) (i32.const 256)))

  (func $spin (loop $forever (br $forever)))

  (func $refuse (call $panic (i32.const 80) (i32.const 24)))

  (func $init (export "init") (call $debug (i32.const 16) (i32.const 5)))

  (func $handle (export "handle") (local $command i32)
    (local.set $command (call $read_command))
    (if (i32.eq (local.get $command) (i32.load (i32.const 0))) (then (return (call $pong))))
    (if (i32.eq (local.get $command) (i32.load (i32.const 4))) (then (return (call $write_in_three_blocks))))
    (if (i32.eq (local.get $command) (i32.load (i32.const 8))) (then (call $spin)))
    (call $refuse))

  (func $handle_reply (export "handle_reply") (call $debug (i32.const 64) (i32.const 13)))

  (func $state (export "state") (call $reply (i32.const 200) (i32.const 4) (i32.const 208) (i32.const 256))))
