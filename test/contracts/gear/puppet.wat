;; Does what its payload says. test/gear/chain/puppet.ts writes such scripts, and lists the operations in this order.
;; An operation is: code u8, slot u8, length u16, blocks u32, gas u64, target 32 bytes, value u128, an inner script.
;; Memory: 0 a result, 128 scratch, 256 flags, 512 message ids, 1024 reservation ids, 2048 the payload,
;; 32768 the script for the next reply and 49152 that for the next signal, each after its length.
(module
  (import "env" "memory" (memory 1))
  (import "env" "gr_size" (func $size (param i32)))
  (import "env" "gr_read" (func $read (param i32 i32 i32 i32)))
  (import "env" "gr_message_id" (func $message_id (param i32)))
  (import "env" "gr_send" (func $send (param i32 i32 i32 i32 i32)))
  (import "env" "gr_send_wgas" (func $send_wgas (param i32 i32 i32 i64 i32 i32)))
  (import "env" "gr_reservation_send" (func $reservation_send (param i32 i32 i32 i32 i32)))
  (import "env" "gr_reply" (func $reply (param i32 i32 i32 i32)))
  (import "env" "gr_reply_wgas" (func $reply_wgas (param i32 i32 i64 i32 i32)))
  (import "env" "gr_reservation_reply" (func $reservation_reply (param i32 i32 i32 i32)))
  (import "env" "gr_create_program" (func $create (param i32 i32 i32 i32 i32 i32 i32)))
  (import "env" "gr_create_program_wgas" (func $create_wgas (param i32 i32 i32 i32 i32 i64 i32 i32)))
  (import "env" "gr_reserve_gas" (func $reserve (param i64 i32 i32)))
  (import "env" "gr_unreserve_gas" (func $unreserve (param i32 i32)))
  (import "env" "gr_system_reserve_gas" (func $system_reserve (param i64 i32)))
  (import "env" "gr_reply_deposit" (func $deposit (param i32 i64 i32)))
  (import "env" "gr_gas_available" (func $gas_available (param i32)))
  (import "env" "gr_wake" (func $wake (param i32 i32 i32)))
  (import "env" "gr_wait" (func $wait))
  (import "env" "gr_wait_for" (func $wait_for (param i32)))
  (import "env" "gr_wait_up_to" (func $wait_up_to (param i32)))
  (import "env" "gr_exit" (func $exit (param i32)))
  (import "env" "gr_panic" (func $panic (param i32 i32)))

  (func $copy (param $to i32) (param $from i32) (param $length i32)
    (loop $next
      (if (local.get $length) (then
        (local.set $length (i32.sub (local.get $length) (i32.const 1)))
        (i32.store8 (i32.add (local.get $to) (local.get $length))
          (i32.load8_u (i32.add (local.get $from) (local.get $length))))
        (br $next)))))

  (func $keep (param $hook i32) (param $script i32) (param $length i32)
    (i32.store (local.get $hook) (local.get $length))
    (call $copy (i32.add (local.get $hook) (i32.const 4)) (local.get $script) (local.get $length)))

  (func $step (param $at i32)
    (local $slot i32) (local $blocks i32) (local $gas i64) (local $target i32) (local $value i32)
    (local $inner i32) (local $length i32) (local $message i32) (local $reservation i32)
    (local.set $slot (i32.load8_u offset=1 (local.get $at)))
    (local.set $blocks (i32.load offset=4 (local.get $at)))
    (local.set $gas (i64.load offset=8 (local.get $at)))
    (local.set $target (i32.add (local.get $at) (i32.const 16)))
    (local.set $value (i32.add (local.get $at) (i32.const 48)))
    (local.set $inner (i32.add (local.get $at) (i32.const 64)))
    (local.set $length (i32.sub (i32.load16_u offset=2 (local.get $at)) (i32.const 64)))
    (local.set $message (i32.add (i32.const 512) (i32.shl (local.get $slot) (i32.const 5))))
    (local.set $reservation (i32.add (local.get $message) (i32.const 512)))
    (block (block (block (block (block (block (block (block (block (block (block (block
    (block (block (block (block (block (block (block (block (block (block (block (block
      (br_table 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 (i32.load8_u (local.get $at))))
    ;; send
    (return (call $send (local.get $target) (local.get $inner) (local.get $length) (local.get $blocks) (i32.const 0))))
    ;; sendWithGas
    (return (call $send_wgas
      (local.get $target) (local.get $inner) (local.get $length) (local.get $gas) (local.get $blocks) (i32.const 0))))
    ;; sendFromReservation
    (call $copy (i32.const 128) (local.get $reservation) (i32.const 32))
    (call $copy (i32.const 160) (local.get $target) (i32.const 48))
    (return (call $reservation_send
      (i32.const 128) (local.get $inner) (local.get $length) (local.get $blocks) (i32.const 0))))
    ;; sendToChild: to the program that was created last
    (call $copy (i32.const 128) (i32.const 36) (i32.const 32))
    (call $copy (i32.const 160) (local.get $value) (i32.const 16))
    (return (call $send (i32.const 128) (local.get $inner) (local.get $length) (local.get $blocks) (i32.const 0))))
    ;; reply
    (return (call $reply (local.get $at) (i32.const 2) (local.get $value) (i32.const 0))))
    ;; replyWithGas
    (return (call $reply_wgas (local.get $at) (i32.const 2) (local.get $gas) (local.get $value) (i32.const 0))))
    ;; replyFromReservation
    (call $copy (i32.const 128) (local.get $reservation) (i32.const 32))
    (call $copy (i32.const 160) (local.get $value) (i32.const 16))
    (return (call $reservation_reply (i32.const 128) (local.get $at) (i32.const 2) (i32.const 0))))
    ;; create: the slot is the salt
    (return (call $create (local.get $target) (i32.add (local.get $at) (i32.const 1)) (i32.const 1)
      (local.get $inner) (local.get $length) (local.get $blocks) (i32.const 0))))
    ;; createWithGas
    (return (call $create_wgas (local.get $target) (i32.add (local.get $at) (i32.const 1)) (i32.const 1)
      (local.get $inner) (local.get $length) (local.get $gas) (local.get $blocks) (i32.const 0))))
    ;; reserve
    (call $reserve (local.get $gas) (local.get $blocks) (i32.const 128))
    (return (call $copy (local.get $reservation) (i32.const 132) (i32.const 32))))
    ;; unreserve
    (return (call $unreserve (local.get $reservation) (i32.const 128))))
    ;; systemReserve
    (return (call $system_reserve (local.get $gas) (i32.const 128))))
    ;; deposit: for the reply to the message that was sent last
    (return (call $deposit (i32.const 4) (local.get $gas) (i32.const 128))))
    ;; remember
    (return (call $message_id (local.get $message))))
    ;; wake
    (return (call $wake (local.get $message) (local.get $blocks) (i32.const 128))))
    ;; wait
    (return (call $wait)))
    ;; waitFor
    (return (call $wait_for (local.get $blocks))))
    ;; waitUpTo
    (return (call $wait_up_to (local.get $blocks))))
    ;; waitWithLittle: reserves all but `gas` for `blocks`, so that the wait soon expires
    (call $gas_available (i32.const 128))
    (call $reserve (i64.sub (i64.load (i32.const 128)) (local.get $gas)) (local.get $blocks) (i32.const 128))
    (return (call $wait)))
    ;; exit
    (return (call $exit (local.get $target))))
    ;; panic
    (return (call $panic (local.get $at) (i32.const 2))))
    ;; onReply
    (return (call $keep (i32.const 32768) (local.get $inner) (local.get $length))))
    ;; onSignal
    (return (call $keep (i32.const 49152) (local.get $inner) (local.get $length))))
    ;; everyOtherTime: runs the inner script on the first visit to this slot, and skips it on the second
    (i32.store8 offset=256 (local.get $slot) (i32.eqz (i32.load8_u offset=256 (local.get $slot))))
    (if (i32.load8_u offset=256 (local.get $slot)) (then (call $run (local.get $inner) (local.get $length)))))

  (func $run (param $at i32) (param $length i32)
    (local $end i32)
    (local.set $end (i32.add (local.get $at) (local.get $length)))
    (loop $next
      (if (i32.lt_u (local.get $at) (local.get $end)) (then
        (call $step (local.get $at))
        (local.set $at (i32.add (local.get $at) (i32.load16_u offset=2 (local.get $at))))
        (br $next)))))

  (func $run_hook (param $hook i32)
    (local $length i32)
    (local.set $length (i32.load (local.get $hook)))
    (i32.store (local.get $hook) (i32.const 0))
    (call $copy (i32.const 2048) (i32.add (local.get $hook) (i32.const 4)) (local.get $length))
    (call $run (i32.const 2048) (local.get $length)))

  (func (export "init") (export "handle")
    (call $size (i32.const 128))
    (call $read (i32.const 0) (i32.load (i32.const 128)) (i32.const 2048) (i32.const 132))
    (call $run (i32.const 2048) (i32.load (i32.const 128))))
  (func (export "handle_reply") (call $run_hook (i32.const 32768)))
  (func (export "handle_signal") (call $run_hook (i32.const 49152))))
