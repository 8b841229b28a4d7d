(let ([x 1] [y 2])
  (let ([x y] [y x])
    (let* ([x (* x 10)] [y (+ x y)])
      (+ (* 100 x) y))))
