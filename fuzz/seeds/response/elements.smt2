(model
; rep: (as @S3__0 S3_)
; rep: @uc_S3__1
(declare-fun S3_!val!0 () S3_)
(define-fun f ((|$x 1| S3_)) S3_ (ite (= (as @S3__0 S3_) |$x 1|) S3_!val!0 @uc_S3__1))
)
(:name "mock")
