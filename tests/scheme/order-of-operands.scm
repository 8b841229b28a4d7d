(define x 1)
(+ (* 100 x) x (begin (set! x 2) x) (* 10 x))
