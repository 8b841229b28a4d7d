(define (chain n tail) (if (zero? n) tail (chain (- n 1) (λ (sum) (tail (+ sum n))))))
(define kept (chain 50000 (λ (sum) sum)))
(let spin ([n 100000]) (unless (zero? n) (call/cc (λ (k) (k n))) (spin (- n 1))))
(kept 0)
