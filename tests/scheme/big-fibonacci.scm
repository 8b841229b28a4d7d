(let fib ([n 300] [a 0] [b 1])
  (if (zero? n) a (fib (- n 1) b (+ a b))))
