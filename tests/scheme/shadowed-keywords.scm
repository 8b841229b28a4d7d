(let ([if (λ (a b c) (+ a b c))] [let 10] [else #f])
  (cond [else 0] [(or #f let) (if let 2 (and 1 3))]))
