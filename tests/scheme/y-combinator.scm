(define (Y f) ((λ (x) (f (λ (v) ((x x) v)))) (λ (x) (f (λ (v) ((x x) v))))))
((Y (λ (fact) (λ (n) (if (= n 0) 1 (* n (fact (- n 1))))))) 22)
