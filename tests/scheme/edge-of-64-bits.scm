(define least -9223372036854775808)
(+ (quotient least -1) (- least) (remainder least -1) (modulo (- least 1) 10) (* least least))
