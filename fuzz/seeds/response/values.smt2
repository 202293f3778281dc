(/ (- 15) 8)
(:name "mock")
(root-obj (+ (^ x 2) (- 2)) 1) ; irrational
(:name "mock")
(error "line 3: expected ""("" here")
