(define (generator body)
  (define return #f)
  (define (yield value) (call/cc (λ (k) (set! resume k) (return value))))
  (define resume (λ (ignored) (body yield) (return #f)))
  (λ () (call/cc (λ (k) (set! return k) (resume #f)))))
(define next
  (generator (λ (yield) (let loop ([i 1]) (when (<= i 3) (yield (* i i)) (loop (+ i 1)))))))
(let collect ([digits 0])
  (cond [(next) => (λ (n) (collect (+ (* digits 10) n)))]
        [else digits]))
