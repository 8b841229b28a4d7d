;; The procedures that call back, so that their frames are on K like anyone's.
;; A program gets only those that it mentions. Names that start with % are helpers.

(define (map f l . more)
  (if (null? more) (%map f (%checked 'map l)) (%map-all f (%all-checked 'map (cons l more)))))
(define (%map f l)
  (if (null? l) '() (cons (f (car l)) (%map f (cdr l)))))
(define (%map-all f ls)
  (if (null? (car ls)) '() (cons (apply f (%map car ls)) (%map-all f (%map cdr ls)))))

(define (for-each f l . more)
  (if (null? more) (%for-each f (%checked 'for-each l)) (%for-each-all f (%all-checked 'for-each (cons l more)))))
(define (%for-each f l)
  (unless (null? l) (f (car l)) (%for-each f (cdr l))))
(define (%for-each-all f ls)
  (unless (null? (car ls)) (apply f (%map car ls)) (%for-each-all f (%map cdr ls))))

(define (filter keep? l) (%filter keep? #f (%checked 'filter l)))
(define (filter-not drop? l) (%filter drop? #t (%checked 'filter-not l)))
(define (%filter test wanted l)
  (cond [(null? l) '()]
        [(eq? (not (test (car l))) wanted) (cons (car l) (%filter test wanted (cdr l)))]
        [else (%filter test wanted (cdr l))]))

(define (foldl f acc l . more)
  (if (null? more)
      (%foldl f acc (%checked 'foldl l))
      (%foldl (%spread f) acc (%map-all list (%all-checked 'foldl (cons l more))))))
(define (foldr f acc l . more)
  (if (null? more)
      (%foldr f acc (%checked 'foldr l))
      (%foldr (%spread f) acc (%map-all list (%all-checked 'foldr (cons l more))))))
(define (%foldl f acc l)
  (if (null? l) acc (%foldl f (f (car l) acc) (cdr l))))
(define (%foldr f acc l)
  (if (null? l) acc (f (car l) (%foldr f acc (cdr l)))))
(define (%spread f)
  (λ (items acc) (apply f (append items (list acc)))))

(define (andmap f l . more)
  (let loop ([ls (%all-checked 'andmap (cons l more))] [last #t])
    (if (and last (pair? (car ls))) (loop (%map cdr ls) (apply f (%map car ls))) last)))
(define (ormap f l . more)
  (let loop ([ls (%all-checked 'ormap (cons l more))])
    (and (pair? (car ls)) (or (apply f (%map car ls)) (loop (%map cdr ls))))))

(define (memf test l) (%memf test (%checked 'memf l)))
(define (%memf test l)
  (and (pair? l) (if (test (car l)) l (%memf test (cdr l)))))
(define (findf test l)
  (let ([found (%memf test (%checked 'findf l))]) (and found (car found))))
(define (assf test l) (findf (λ (entry) (test (car entry))) l))
(define (count test l . more) (length (%filter not #t (%map-all test (%all-checked 'count (cons l more))))))
(define (append-map f l . more) (apply append (%map-all f (%all-checked 'append-map (cons l more)))))
(define (remove item l)
  (let loop ([l (%checked 'remove l)])
    (cond [(null? l) l] [(equal? item (car l)) (cdr l)] [else (cons (car l) (loop (cdr l)))])))
(define (flatten tree)
  (let loop ([tree tree] [later '()])
    (cond [(null? tree) later]
          [(pair? tree) (loop (car tree) (loop (cdr tree) later))]
          [else (cons tree later)])))

(define (build-list n f)
  (unless (natural? n) (error 'build-list "the length is ~s, not an exact integer from 0 on" n))
  (let loop ([i 0]) (if (< i n) (cons (f i) (loop (+ i 1))) '())))
(define (make-list n item) (vector->list (make-vector n item)))
(define (range a . more)
  (let ([from (if (null? more) 0 a)]
        [to (if (null? more) a (car more))]
        [step (if (< (length more) 2) 1 (cadr more))])
    (let loop ([i from]) (if (if (< step 0) (> i to) (< i to)) (cons i (loop (+ i step))) '()))))

(define (sort l less?)
  (let ([half (quotient (length l) 2)])
    (if (= half 0) l (%merge (sort (take l half) less?) (sort (list-tail l half) less?) less?))))
(define (%merge a b less?)
  (cond [(null? a) b]
        [(null? b) a]
        [(less? (car b) (car a)) (cons (car b) (%merge a (cdr b) less?))]
        [else (cons (car a) (%merge (cdr a) b less?))]))

(define (build-vector n f) (list->vector (build-list n f)))
(define (vector-map f . vs) (list->vector (apply map f (%map vector->list vs))))
(define (vector-for-each f . vs) (apply for-each f (%map vector->list vs)))

(define (identity x) x)
(define (compose . fs)
  (cond [(null? fs) identity]
        [(null? (cdr fs)) (car fs)]
        [else (let ([inner (apply compose (cdr fs))]) (λ xs ((car fs) (apply inner xs))))]))

(define (force p)
  (cond [(not (promise? p)) p]
        [(%forced? p) (%promised p)]
        [else (let ([value ((%promised p))])
                (unless (%forced? p) (%set-promised! p value) (%set-forced! p #t))
                (%promised p))]))
(define (stream-cdr s) (force (cdr s)))

(define (rationalize x within)
  (let ([low (- x (abs within))] [high (+ x (abs within))])
    (cond [(> low 0) (%simplest low high)]
          [(< high 0) (- (%simplest (- high) (- low)))]
          [else (- low low)])))
(define (%simplest low high)
  (let ([whole (floor low)])
    (cond [(= whole low) whole]
          [(< whole (floor high)) (+ whole 1)]
          [else (+ whole (/ (%simplest (/ (- high whole)) (/ (- low whole)))))])))
