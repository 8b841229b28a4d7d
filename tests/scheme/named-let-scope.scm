(define (loop n) (* n 2))
(let loop ([n (loop 3)] [sum 0])
  (if (zero? n) sum (loop (- n 1) (+ sum n))))
