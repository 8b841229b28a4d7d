(and (eq? (when #f 1) (void)) (eq? (unless #t 1) (void)) (eq? (cond [#f 1]) (void))
     (+ (when 1 2 3) (unless #f 4)))
