(letrec ([double (λ (n) (* 2 n))]
         [a (double 4)]
         [later (λ () (+ a b))]
         [b (let ([c (double a)]) (+ c 1))])
  (later))
