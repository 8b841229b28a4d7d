(let loop ((n 2) (sum 0))
  (if (< n 0)
      sum
      (loop (- n 1)
            (+ sum (quotient 12 n)))))
