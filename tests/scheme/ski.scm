(define (S f) (λ (g) (λ (x) ((f x) (g x)))))
(define (K x) (λ (y) x))
(((S K) K) 17)
