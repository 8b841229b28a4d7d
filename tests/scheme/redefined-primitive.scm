(define (* a b) (+ a b 1))
(define (call/cc n) (- n))
(call/cc (* 6 7))
