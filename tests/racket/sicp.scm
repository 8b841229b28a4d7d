;;; square root by guessing
(define (improve g x) (/ (+ g (/ x g)) 2))
(define (root g x) (if (< (abs (- (* g g) x)) 1e-6) g (root (improve g x) x)))
(display (root 1.0 2)) (newline)
(root 1 4/9)
;;; ways to pay
(define (ways n coins)
  (cond ((= n 0) 1) ((or (< n 0) (null? coins)) 0)
        (else (+ (ways n (cdr coins)) (ways (- n (car coins)) coins)))))
(ways 40 '(20 10 5 2 1))
;;; powers by squaring
(define (power b n m)
  (cond ((zero? n) 1)
        ((even? n) (remainder (expt (power b (/ n 2) m) 2) m))
        (else (remainder (* b (power b (- n 1) m)) m))))
(map (lambda (n) (= (power 2 n n) 2)) '(7 9 341 561 1009))
;;; a sum with a term and a successor
(define (sum term a next b) (if (> a b) 0 (+ (term a) (sum term (next a) next b))))
(list (sum (lambda (n) (/ 1 n)) 1 add1 10) (sum (lambda (x) (* x x .01)) 0 (lambda (x) (+ x .01)) 1))
;;; a fixed point
(define (fix f x) (let ((y (f x))) (if (< (abs (- x y)) 1e-5) y (fix f y))))
(define ((damped f) x) (/ (+ x (f x)) 2))
(list (fix cos 1.) (fix (damped (lambda (y) (/ 10 y))) 1.))
;;; a continued fraction
(define (fraction n d k) (let go ((i 1)) (if (> i k) 0 (/ (n i) (+ (d i) (go (+ i 1)))))))
(define golden (fraction (lambda (i) 1) (lambda (i) 1) 30))
(list golden (exact->inexact golden))
;;; rationals as pairs
(define (rat n d) (let ((g (gcd n d))) (cons (/ n g) (/ d g))))
(define (show r) (display (car r)) (display "/") (display (cdr r)) (newline))
(define (add a b) (rat (+ (* (car a) (cdr b)) (* (car b) (cdr a))) (* (cdr a) (cdr b))))
(show (add (rat 1 6) (rat -3 4)))
(add (rat 1 3) (rat 2 3))
;;; pairs as procedures
(define (cons a b) (lambda (pick) (pick a b)))
(define (car p) (p (lambda (a b) a)))
(define (cdr p) (p (lambda (a b) b)))
(list (car (cdr (cons 1 (cons 2 3)))) (map car (list (cons 4 5))))
;;; intervals
(define (times a b)
  (let ((all (list (* (car a) (car b)) (* (car a) (cdr b)) (* (cdr a) (car b)) (* (cdr a) (cdr b)))))
    (cons (apply min all) (apply max all))))
(times '(-1.5 . 2) '(3 . 4))
;;; the same parity
(define (like first . rest) (cons first (filter (lambda (n) (eq? (odd? n) (odd? first))) rest)))
(list (like 1 2 3 4 5) (like 2))
;;; a deep reversal
(define (mirror t) (if (pair? t) (reverse (map mirror t)) t))
(define (leaves t) (cond ((null? t) nil) ((pair? t) (append (leaves (car t)) (leaves (cdr t)))) (else (list t))))
(leaves (mirror '((1 2) (3 (4 "five")) () #\6)))
;;; subsets and orders
(define (subsets s) (if (null? s) '(()) (let ((r (subsets (cdr s)))) (append r (map (lambda (x) (cons (car s) x)) r)))))
(define (orders s)
  (if (null? s) '(()) (apply append (map (lambda (x) (map (lambda (p) (cons x p)) (orders (remove x s)))) s))))
(list (subsets '(a b c)) (orders '(1 2 3)))
;;; matrices
(define (transpose m) (apply map list m))
(define (product a b) (map (lambda (row) (map (lambda (col) (apply + (map * row col))) (transpose b))) a))
(product '((1 2) (3 4)) '((0 1/2) (1 0)))
;;; a derivative
(define (d e x)
  (cond ((number? e) 0) ((symbol? e) (if (eq? e x) 1 0))
        (else (case (car e)
                ((+) `(+ ,@(map (lambda (t) (d t x)) (cdr e))))
                ((*) `(+ (* ,(cadr e) ,(d (caddr e) x)) (* ,(d (cadr e) x) ,(caddr e))))
                (else (error "unknown" e))))))
(d '(* x (+ x y 3)) 'x)
;;; a search tree
(define (insert n t)
  (cond ((null? t) (list n '() '()))
        ((< n (car t)) (list (car t) (insert n (cadr t)) (caddr t)))
        (else (list (car t) (cadr t) (insert n (caddr t))))))
(define (walk t) (if (null? t) t (append (walk (cadr t)) (cons (car t) (walk (caddr t))))))
(walk (foldl insert '() '(5 2 8 1 9 3)))
;;; a prefix code
(define tree '(a (b . c) . d))
(define (decode bits at)
  (cond ((symbol? at) (cons at (decode bits tree))) ((null? bits) '())
        (else (decode (cdr bits) ((if (= (car bits) 0) car cdr) at)))))
(decode '(0 1 0 1 1 1 1 0 0) tree)
;;; an account with a password
(define (account balance word)
  (lambda (given message)
    (cond ((not (eq? given word)) (lambda (n) "Wrong password"))
          ((eq? message 'take) (lambda (n) (if (> n balance) "Too little" (begin (set! balance (- balance n)) balance)))))))
(define a (account 50 'open))
(list ((a 'open 'take) 20) ((a 'shut 'take) 1) ((a 'open 'take) 40))
;;; a queue
(define q (cons '() '()))
(define (push! x) (let ((new (list x))) (if (null? (car q)) (set-car! q new) (set-cdr! (cdr q) new)) (set-cdr! q new)))
(define (pop!) (let ((x (caar q))) (set-car! q (cdar q)) x))
(push! 'a) (push! 'b) (display (pop!)) (push! 'c)
q
;;; a table
(define table (list '*table*))
(define (put! k v) (let ((row (assoc k (cdr table)))) (if row (set-cdr! row v) (set-cdr! table (cons (cons k v) (cdr table))))))
(put! "x" 1) (put! '(1 2) 2) (put! "x" 3)
table
;;; a cycle is found and printed
(define ring (list 1 2 3))
(set-cdr! (cddr ring) ring)
(define (cyclic? slow fast) (and (pair? fast) (pair? (cdr fast)) (or (eq? slow fast) (cyclic? (cdr slow) (cddr fast)))))
(display (cyclic? ring (cdr ring)))
(list ring (list? ring))
;;; shared pairs are counted once
(define seen '())
(define (pairs x) (if (or (not (pair? x)) (memq x seen)) 0 (begin (set! seen (cons x seen)) (+ 1 (pairs (car x)) (pairs (cdr x))))))
(define a (list 1)) (define b (cons a a))
(set-car! a 2)
(list (pairs (cons b b)) b)
;;; a remembered Fibonacci
(define (remember f)
  (let ((known '()))
    (lambda (n) (cond ((assv n known) => cdr) (else (let ((v (f n))) (set! known (cons (cons n v) known)) v))))))
(define fib (remember (lambda (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))))
(fib 100)
;;; a stream of primes
(define (from n) (cons-stream n (from (+ n 1))))
(define (keep ok? s) (if (ok? (stream-car s)) (cons-stream (stream-car s) (keep ok? (stream-cdr s))) (keep ok? (stream-cdr s))))
(define (sieve s) (cons-stream (stream-car s) (sieve (keep (lambda (n) (> (modulo n (stream-car s)) 0)) (stream-cdr s)))))
(define (front s n) (if (= n 0) '() (cons (stream-car s) (front (stream-cdr s) (- n 1)))))
(front (sieve (from 2)) 12)
;;; a stream that feeds itself
(define (plus a b) (cons-stream (+ (stream-car a) (stream-car b)) (plus (stream-cdr a) (stream-cdr b))))
(define fibs (cons-stream 0 (cons-stream 1 (plus fibs (stream-cdr fibs)))))
(do ((s fibs (stream-cdr s)) (i 0 (+ i 1))) ((= i 60) (stream-car s)))
;;; a promise runs once
(define p (delay (begin (display "once ") 7)))
(+ (force p) (force p))
;;; dispatch on tags
(define methods `(((area square) . ,(lambda (s) (* s s))) ((area disc) . ,(lambda (r) (* 22/7 r r)))))
(define (area shape) ((cdr (assoc (list 'area (car shape)) methods)) (cdr shape)))
(map area '((square . 1.5) (disc . 7)))
;;; a triangle is printed
(define (next row) (map + (cons 0 row) (append row '(0))))
(let loop ((row '(1)))
  (when (< (length row) 6) (for-each (lambda (n) (display n) (display #\space)) row) (newline) (loop (next row))))
;;; towers
(define (move n a b c) (unless (= n 0) (move (- n 1) a c b) (printf "~a -> ~s~n" a b) (move (- n 1) c b a)))
(move 2 "left" "right" 'middle)
;;; a sieve in a vector
(define v (make-vector 30 #t))
(do ((i 2 (+ i 1))) ((= i 30)) (do ((j (* i i) (+ j i))) ((>= j 30)) (vector-set! v j #f)))
(filter (lambda (i) (vector-ref v i)) (range 2 30))
;;; a name is defined again
(define (twice x) (* 2 x))
(define (four x) (twice (twice x)))
(display (four 1))
(define (twice x) (list x x))
(four 1)
;;; an error ends the run
(display "before")
(error "no such thing:" 'x 42)
(display "after")
