(define (product n k)
  (if (= n 0)
      (k 0)
      (* n (product (- n 1) k))))
(+ 100
   (call/cc (λ (k) (product 3 k))))
