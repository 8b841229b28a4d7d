(letrec ([ev? (λ (n) (if (zero? n) #t (od? (- n 1))))]
         [od? (λ (n) (if (zero? n) #f (ev? (- n 1))))])
  (ev? 10001))
