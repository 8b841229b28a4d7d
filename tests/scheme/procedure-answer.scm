(define (compose f g) (λ (x) (f (g x))))
(compose not zero?)
