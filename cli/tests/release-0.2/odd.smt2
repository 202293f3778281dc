; A certificate of ltlrace: the formula has no model if both answers below are `unsat`.
;
; The claim is that, in a model, every position satisfies `invariant` and has a successor, which
; no finite trace can do. It is proved by induction over `depth` consecutive positions.
;
;   x@2              the variable x, two positions on
;   c@               the constant or function c
;   state.exists@2   whether the trace has that position
;   formula.7@2      whether a temporal subformula holds there
;
; `ltlrace check --certificate` confirms that the assertions are those of your formula.
;
; The proof: 2-induction with a proved invariant (congruences).
; formula.1 is G(wnext(x) = x + 2)
; formula.2 is F(x = 1001)

; 1. The base case: the claim fails in one of the first `depth` positions of a model.
(set-logic ALL)
(define-fun depth () Int 2)
(define-fun invariant (
    (state.exists@-1 Bool)
    (x@0 Int)
    (formula.1@0 Bool)
    (formula.2@0 Bool)
    (state.exists@1 Bool)) Bool
  (let ((?1 (= x@0 0))(?2 (not state.exists@-1))(?3 (and state.exists@-1 formula.2@0))(?4 (<= (* (- 1) x@0) (- 2)))(?5 (= x@0 1001))) (let ((?6 (not ?1))) (and (or state.exists@-1 (and ?1 formula.1@0 formula.2@0)) (and (or (and state.exists@-1 formula.1@0) ?2) (and (or ?2 ?3) (and (or ?2 (and (and ?3 (= (mod x@0 2) 0) ?4 (not ?5) ?6) (and (and ?3 ?6) (and ?3 ?4 ?6)))) (or (not (and (or ?5 (not ?3)) (or state.exists@-1 (and ?1 ?5)))) (not state.exists@1)))))))))
(declare-fun state.exists@0 () Bool)
(declare-fun state.exists@-1 () Bool)
(declare-fun formula.1@0 () Bool)
(declare-fun state.exists@1 () Bool)
(declare-fun x@1 () Int)
(declare-fun x@0 () Int)
(declare-fun formula.1@1 () Bool)
(declare-fun formula.2@0 () Bool)
(declare-fun formula.2@1 () Bool)
(declare-fun state.exists@2 () Bool)
(declare-fun x@2 () Int)
(declare-fun formula.1@2 () Bool)
(declare-fun formula.2@2 () Bool)
(assert state.exists@0)
(assert (or (not state.exists@-1) state.exists@0))
(assert (let ((?1 (not state.exists@1))) (or (not state.exists@0) (= formula.1@0 (and (or ?1 (= x@1 (+ x@0 2))) (or ?1 formula.1@1))))))
(assert (or (not state.exists@0) (= formula.2@0 (or (= x@0 1001) (and state.exists@1 formula.2@1)))))
(assert (or (not state.exists@1) state.exists@0))
(assert (let ((?1 (not state.exists@2))) (or (not state.exists@1) (= formula.1@1 (and (or ?1 (= x@2 (+ x@1 2))) (or ?1 formula.1@2))))))
(assert (or (not state.exists@1) (= formula.2@1 (or (= x@1 1001) (and state.exists@2 formula.2@2)))))
(assert (or (not state.exists@2) state.exists@1))
(assert (not state.exists@-1))
(assert (and (= x@0 0) formula.1@0 formula.2@0))
(assert (not (and (and (invariant state.exists@-1 x@0 formula.1@0 formula.2@0 state.exists@1) state.exists@1) (and (invariant state.exists@0 x@1 formula.1@1 formula.2@1 state.exists@2) state.exists@2))))
(check-sat)
(reset)

; 2. The step: the claim fails after `depth` positions in which it holds.
(set-logic ALL)
(define-fun depth () Int 2)
(define-fun invariant (
    (state.exists@-1 Bool)
    (x@0 Int)
    (formula.1@0 Bool)
    (formula.2@0 Bool)
    (state.exists@1 Bool)) Bool
  (let ((?1 (= x@0 0))(?2 (not state.exists@-1))(?3 (and state.exists@-1 formula.2@0))(?4 (<= (* (- 1) x@0) (- 2)))(?5 (= x@0 1001))) (let ((?6 (not ?1))) (and (or state.exists@-1 (and ?1 formula.1@0 formula.2@0)) (and (or (and state.exists@-1 formula.1@0) ?2) (and (or ?2 ?3) (and (or ?2 (and (and ?3 (= (mod x@0 2) 0) ?4 (not ?5) ?6) (and (and ?3 ?6) (and ?3 ?4 ?6)))) (or (not (and (or ?5 (not ?3)) (or state.exists@-1 (and ?1 ?5)))) (not state.exists@1)))))))))
(declare-fun state.exists@0 () Bool)
(declare-fun state.exists@-1 () Bool)
(declare-fun formula.1@0 () Bool)
(declare-fun state.exists@1 () Bool)
(declare-fun x@1 () Int)
(declare-fun x@0 () Int)
(declare-fun formula.1@1 () Bool)
(declare-fun formula.2@0 () Bool)
(declare-fun formula.2@1 () Bool)
(declare-fun state.exists@2 () Bool)
(declare-fun x@2 () Int)
(declare-fun formula.1@2 () Bool)
(declare-fun formula.2@2 () Bool)
(declare-fun state.exists@3 () Bool)
(declare-fun x@3 () Int)
(declare-fun formula.1@3 () Bool)
(declare-fun formula.2@3 () Bool)
(assert state.exists@0)
(assert (or (not state.exists@-1) state.exists@0))
(assert (let ((?1 (not state.exists@1))) (or (not state.exists@0) (= formula.1@0 (and (or ?1 (= x@1 (+ x@0 2))) (or ?1 formula.1@1))))))
(assert (or (not state.exists@0) (= formula.2@0 (or (= x@0 1001) (and state.exists@1 formula.2@1)))))
(assert (or (not state.exists@1) state.exists@0))
(assert (let ((?1 (not state.exists@2))) (or (not state.exists@1) (= formula.1@1 (and (or ?1 (= x@2 (+ x@1 2))) (or ?1 formula.1@2))))))
(assert (or (not state.exists@1) (= formula.2@1 (or (= x@1 1001) (and state.exists@2 formula.2@2)))))
(assert (or (not state.exists@2) state.exists@1))
(assert (let ((?1 (not state.exists@3))) (or (not state.exists@2) (= formula.1@2 (and (or ?1 (= x@3 (+ x@2 2))) (or ?1 formula.1@3))))))
(assert (or (not state.exists@2) (= formula.2@2 (or (= x@2 1001) (and state.exists@3 formula.2@3)))))
(assert (or (not state.exists@3) state.exists@2))
(assert (and (and (invariant state.exists@-1 x@0 formula.1@0 formula.2@0 state.exists@1) state.exists@1) (and (invariant state.exists@0 x@1 formula.1@1 formula.2@1 state.exists@2) state.exists@2)))
(assert (not (and (invariant state.exists@1 x@2 formula.1@2 formula.2@2 state.exists@3) state.exists@3)))
(check-sat)
