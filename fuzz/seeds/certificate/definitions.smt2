(define-fun depth () Int 1)
(define-fun invariant ((x@0 Int) (formula.1@0 Bool) (formula.2@0 Bool) (state.exists@-1 Bool) (x@-1 Int)) Bool
  (and formula.1@0 formula.2@0 (= (mod x@0 2) 0) (=> state.exists@-1 (< x@-1 x@0))))
