(define (size n)
  (if (< n 0) (- n)))
(+ (size -2) (size 3))
