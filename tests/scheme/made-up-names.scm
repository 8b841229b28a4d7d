(define (id x) x)
(let ([t1 1] [t2 20] [t3 300] [_ 4000] [x~1 50000] [x 0])
  (id 0)
  (+ (id t1) (id t2) (let ([x 600000]) (id x)) (id t3) _ x~1 x))
