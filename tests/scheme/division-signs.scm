(define (digits op) (+ (* 1000000 (+ 50 (op 7 2))) (* 10000 (+ 50 (op -7 2)))
                       (* 100 (+ 50 (op 7 -2))) (+ 50 (op -7 -2))))
(+ (* (digits quotient) 10000000000000000) (* (digits remainder) 100000000) (digits modulo))
