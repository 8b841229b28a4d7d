;; space 8
(define ring (list 1 2))
(set-cdr! (cdr ring) ring)
; Now only the ring points at itself.
(set! ring #f)
(list 3 4)
