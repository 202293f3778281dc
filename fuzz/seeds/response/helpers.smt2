(
  (define-fun c () Real (- (/ 5.0 2.0)))
  (define-fun f ((x!0 Int)) Real
    (let ((a!1 (k!2 (mod x!0 3))) (b (to_real x!0)))
      (ite (and (<= 0 a!1) (not (= a!1 2)) (xor true (=> (< b c) (distinct b 1.5)))) (* 2 b c) (+ c (div a!1 2)))))
  (define-fun k!2 ((x!0 Int)) Int (ite (or (>= x!0 1) (> 0 (to_int c))) 1 (- x!0 7)))
)
(:name "mock")
