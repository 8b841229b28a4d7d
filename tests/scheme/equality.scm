(define (make) (let ([n 0]) (λ () (set! n 1) n)))
(define f (make))
(and (eq? f f) (not (eq? f (make))) (eq? + +) (not (equal? 1 #t)) (eq? (void) (void 1))
     (equal? 100000000000000000000 (* 10000000000 10000000000)))
