;; A host for fgle.wasm that is itself WebAssembly. docs/wasm.md shows how to run it in wabt's interpreter.
;; It solves on (-4, 5) x (-3, 3) [x (-2, 3)], from u = (1 + x + i (y - z)) / (1 + x^2 + 2 y^2 + 3 z^2)^2.
(module $driver
  (import "fgle" "memory" (memory 0))
  (import "fgle" "fgle_alloc" (func $alloc (param i32) (result i32)))
  (import "fgle" "fgle_free" (func $free (param i32) (result i32)))
  (import "fgle" "fgle_create" (func $create (param i32 i32) (result i32)))
  (import "fgle" "fgle_destroy" (func $destroy (param i32) (result i32)))
  (import "fgle" "fgle_set_values" (func $set_values (param i32 i32) (result i32)))
  (import "fgle" "fgle_advance" (func $advance (param i32 f64 i32) (result i32)))
  (import "fgle" "fgle_get" (func $get (param i32 i32) (result f64)))
  (import "fgle" "fgle_read_values" (func $read_values (param i32 i32 i32) (result i32)))

  (global $values (mut i32) (i32.const 0))

  (func $must (param $result i32) (result i32)
    (if (i32.lt_s (local.get $result) (i32.const 0)) (then unreachable))
    (local.get $result))

  ;; An fgle_settings. Each offset is 8 times the member's position.
  (func $settings (param $method i32) (param $axes i32) (result i32) (local $s i32)
    (local.set $s (call $alloc (i32.const 208)))
    (memory.fill (local.get $s) (i32.const 0) (i32.const 208))
    (f64.store offset=0 (local.get $s) (f64.convert_i32_s (local.get $method)))
    (f64.store offset=8 (local.get $s) (f64.convert_i32_s (local.get $axes)))
    (f64.store offset=24 (local.get $s) (f64.const 2))                ;; accuracy
    (v128.store offset=32 (local.get $s) (v128.const f64x2 1 0.5))    ;; nu, eta
    (v128.store offset=48 (local.get $s) (v128.const f64x2 1 -2))     ;; kappa, xi
    (v128.store offset=64 (local.get $s) (v128.const f64x2 1.5 0.25)) ;; gamma, end
    (f64.store offset=80 (local.get $s) (f64.const 8))                ;; steps
    (if (i32.le_s (local.get $method) (i32.const 1))
      (then (f64.store offset=88 (local.get $s) (f64.const 4))))      ;; rank
    (if (i32.eq (local.get $method) (i32.const 5))
      (then (f64.store offset=104 (local.get $s) (f64.const 1e-6))))  ;; tolerance
    (v128.store offset=112 (local.get $s) (v128.const f64x2 -4 -3))   ;; low
    (v128.store offset=136 (local.get $s) (v128.const f64x2 5 3))     ;; high
    (v128.store offset=160 (local.get $s) (v128.const f64x2 18 12))   ;; intervals
    (v128.store offset=184 (local.get $s) (v128.const f64x2 1.3 1.8)) ;; order
    (if (i32.eq (local.get $axes) (i32.const 3))
      (then
        (f64.store offset=128 (local.get $s) (f64.const -2))
        (f64.store offset=152 (local.get $s) (f64.const 3))
        (f64.store offset=176 (local.get $s) (f64.const 10))
        (f64.store offset=200 (local.get $s) (f64.const 1.5))))
    (local.get $s))

  ;; Between walls, the unknown with this index is at low + (index + 1) h. Here h is 1/2 on every axis.
  (func $coordinate (param $index i32) (param $low f64) (result f64)
    (f64.add (local.get $low) (f64.mul (f64.convert_i32_s (i32.add (local.get $index) (i32.const 1))) (f64.const 0.5))))

  (func $store_initial (param $at i32) (param $x f64) (param $y f64) (param $z f64) (local $d f64)
    (local.set $d (f64.add (f64.const 1) (f64.mul (local.get $x) (local.get $x))))
    (local.set $d (f64.add (local.get $d) (f64.mul (f64.const 2) (f64.mul (local.get $y) (local.get $y)))))
    (local.set $d (f64.add (local.get $d) (f64.mul (f64.const 3) (f64.mul (local.get $z) (local.get $z)))))
    (local.set $d (f64.mul (local.get $d) (local.get $d)))
    (f64.store offset=0 (local.get $at) (f64.div (f64.add (f64.const 1) (local.get $x)) (local.get $d)))
    (f64.store offset=8 (local.get $at) (f64.div (f64.sub (local.get $y) (local.get $z)) (local.get $d))))

  ;; The 17 x 11 x nz unknowns in C order.
  (func $initial_values (param $nz i32) (result i32) (local $array i32) (local $k i32) (local $line i32)
    (local.set $array (call $alloc (i32.mul (i32.const 2992) (local.get $nz))))
    (loop $points
      (local.set $line (i32.div_u (local.get $k) (local.get $nz)))
      (call $store_initial
        (i32.add (local.get $array) (i32.mul (i32.const 16) (local.get $k)))
        (call $coordinate (i32.div_u (local.get $line) (i32.const 11)) (f64.const -4))
        (call $coordinate (i32.rem_u (local.get $line) (i32.const 11)) (f64.const -3))
        (select
          (f64.const 0)
          (call $coordinate (i32.rem_u (local.get $k) (local.get $nz)) (f64.const -2))
          (i32.eq (local.get $nz) (i32.const 1))))
      (local.set $k (i32.add (local.get $k) (i32.const 1)))
      (br_if $points (i32.lt_u (local.get $k) (i32.mul (i32.const 187) (local.get $nz)))))
    (local.get $array))

  ;; Returns the norm at the end, and keeps the values for "number".
  (func (export "solve") (param $method i32) (param $axes i32) (result f64) (local $settings i32) (local $solver i32)
    (local.set $settings (call $settings (local.get $method) (local.get $axes)))
    (local.set $solver (call $must (call $create (local.get $settings) (i32.const 26))))
    (drop (call $free (local.get $settings)))
    (if (global.get $values) (then (drop (call $free (global.get $values)))))
    (global.set $values
      (call $initial_values (select (i32.const 9) (i32.const 1) (i32.eq (local.get $axes) (i32.const 3)))))
    (drop (call $must (call $set_values (local.get $solver) (global.get $values))))
    (drop (call $must (call $advance (local.get $solver) (f64.const 0.25) (i32.const 0))))
    (drop (call $must (call $read_values (local.get $solver) (i32.const 0) (global.get $values))))
    (call $get (local.get $solver) (i32.const 1))
    (drop (call $destroy (local.get $solver))))

  ;; One double of the latest result: real and imaginary parts take turns.
  (func (export "number") (param $k i32) (result f64)
    (f64.load (i32.add (global.get $values) (i32.mul (i32.const 8) (local.get $k))))))

;; FGLE_LOWRANK_LIE on two axes, and FGLE_ADAPTIVE on three.
(invoke "solve" (i32.const 0) (i32.const 2))
(invoke "solve" (i32.const 5) (i32.const 3))
