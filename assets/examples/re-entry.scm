(define again #f)
(define n
  (call/cc (λ (k) (set! again k) 0)))
(if (< n 3)
    (again (+ n 1))
    n)
