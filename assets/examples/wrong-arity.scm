(define (area w h) (* w h))
(+ (area 2 3) (area 4))
