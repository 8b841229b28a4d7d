(define (total) (+ price 1))
(define bill (total))
(define price 9)
bill
