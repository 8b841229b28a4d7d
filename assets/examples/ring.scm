; cesk: space 8
(define ring (list 1 2))
(set-cdr! (cdr ring) ring)
; Only the ring will point at it.
(set! ring #f)
(list 3 4)
