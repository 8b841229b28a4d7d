(define (double n) (* 2 n))
((double 21))
