(define (fold op from to unit) (if (> from to) unit (op from (fold op (+ from 1) to unit))))
(+ (fold * 1 5 1) (fold - 1 5 0) ((if (even? 3) quotient remainder) 17 5))
