(define f (λ (n) (+ n 1)))
(f (begin (set! f (λ (n) (* n 100))) 5))
