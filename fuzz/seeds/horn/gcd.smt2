; Euclid's algorithm by subtraction, as Horn clauses. It claims that the greatest common divisor of
; two numbers above 1 is above 1, which is wrong:  ltlrace solve -m examples/gcd.smt2
(set-logic HORN)
(set-info :status unsat)

(declare-fun loop (Int Int) Bool)
(declare-fun done (Int) Bool)

(assert (forall ((a Int) (b Int)) (=> (and (> a 1) (> b 1)) (loop a b))))
(assert (forall ((a Int) (b Int)) (=> (and (loop a b) (> a b)) (loop (- a b) b))))
(assert (forall ((a Int) (b Int)) (=> (and (loop a b) (< a b)) (loop a (- b a)))))
(assert (forall ((a Int)) (=> (loop a a) (done a))))
(assert (forall ((g Int)) (=> (done g) (> g 1))))

(check-sat)
