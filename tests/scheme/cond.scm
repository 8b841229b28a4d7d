(define (classify n)
  (cond [(< n 0) 1]
        [(and (zero? n) 2)]
        [(odd? n) (define twice (* n 2)) (+ twice 1)]
        [else 4]))
(+ (* 1000 (classify -3)) (* 100 (classify 0)) (* 10 (classify 1)) (classify 8))
