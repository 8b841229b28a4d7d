(define x 5)
(+ (let ([x 100]) (* x 2)) x (let ([+ -]) (+ x 1)))
