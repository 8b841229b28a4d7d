(define n 0)
(define (tick value) (set! n (+ n 1)) value)
(let* ([a (or (tick #f) (tick 5) (tick 6))] [b (and (tick 1) (tick #f) (tick 2))])
  (if (and (not b) (and) (not (or))) (+ (* 10 a) n) -1))
