(define (use control) (+ 1 (control (λ (k) (* 100 (k 2))))))
(+ (use call/cc) (use call-with-current-continuation))
