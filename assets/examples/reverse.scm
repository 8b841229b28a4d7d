(define (reverse! xs done)
  (if (null? xs)
      done
      (let ((rest (cdr xs)))
        (set-cdr! xs done)
        (reverse! rest xs))))
(reverse! (list 1 2 3) '())
