;;; lists of atoms
(define atom? (lambda (x) (and (not (pair? x)) (not (null? x)))))
(define flat? (lambda (l) (cond ((null? l) #t) ((atom? (car l)) (flat? (cdr l))) (else #f))))
(map flat? '((tea milk) (tea (milk)) () (())))
;;; the first is removed
(define without (lambda (a l) (cond ((null? l) (quote ())) ((eq? (car l) a) (cdr l)) (else (cons (car l) (without a (cdr l)))))))
(without 'jam '(bread jam and jam))
;;; each is replaced at any depth
(define swap* (lambda (new old l)
  (cond ((null? l) '()) ((pair? (car l)) (cons (swap* new old (car l)) (swap* new old (cdr l))))
        (else (cons (if (eq? (car l) old) new (car l)) (swap* new old (cdr l)))))))
(swap* 'fig 'plum '((plum) (pie ((plum tart))) plum))
;;; arithmetic from add1
(define + (lambda (n m) (if (zero? m) n (add1 (+ n (sub1 m))))))
(define * (lambda (n m) (if (zero? m) 0 (+ n (* n (sub1 m))))))
(define ^ (lambda (n m) (if (zero? m) 1 (* n (^ n (sub1 m))))))
(^ 3 4)
;;; numbers as lists
(define (plus n m) (if (null? m) n (cons '() (plus n (cdr m)))))
(plus '(() ()) '(()))
;;; infix values
(define (value e) (if (number? e) e ((cdr (assq (cadr e) (list (cons '+ +) (cons 'x *) (cons '^ expt)))) (value (car e)) (value (caddr e)))))
(value '(1 + ((2 ^ 70) x 3)))
;;; sets
(define (union a b) (cond ((null? a) b) ((member (car a) b) (union (cdr a) b)) (else (cons (car a) (union (cdr a) b)))))
(define (common . sets) (foldr (lambda (a b) (filter (lambda (x) (member x b)) a)) (car sets) (cdr sets)))
(list (union '(a (b) 3) '((b) c)) (common '(1 2 3) '(3 2) '(2 5 3)))
;;; a collector
(define (split l col)
  (cond ((null? l) (col '() 1 0))
        ((even? (car l)) (split (cdr l) (lambda (e p s) (col (cons (car l) e) (* p (car l)) s))))
        (else (split (cdr l) (lambda (e p s) (col e p (+ s (car l))))))))
(split '(9 2 8 3 10 7) list)
;;; length without define
(((lambda (f) ((lambda (x) (x x)) (lambda (x) (f (lambda (y) ((x x) y))))))
  (lambda (length) (lambda (l) (if (null? l) 0 (add1 (length (cdr l))))))) '(a b c))
;;; a small interpreter
(define (run e env)
  (cond ((symbol? e) (cdr (assq e env))) ((not (pair? e)) e)
        ((eq? (car e) 'quote) (cadr e))
        ((eq? (car e) 'if) (run (if (run (cadr e) env) (caddr e) (cadddr e)) env))
        ((eq? (car e) 'lambda) (lambda args (run (caddr e) (append (map cons (cadr e) args) env))))
        (else (apply (run (car e) env) (map (lambda (a) (run a env)) (cdr e))))))
(run '((lambda (x y) (if x (cons y '(z)) 0)) #t 'w) `((cons . ,cons)))
;;; a jump out of map
(define (inverses l) (let/cc out (map (lambda (n) (if (zero? n) (out 'none) (/ n))) l)))
(list (inverses '(1 2)) (inverses '(1 0 2)))
;;; a jump back into map
(define again #f) (define all '())
(let ((l (map (lambda (n) (call/cc (lambda (k) (when (= n 2) (set! again k)) n))) '(1 2 3))))
  (set! all (cons l all))
  (if (< (length all) 3) (again (* 10 (length all))) all))
;;; leaves on demand
(define (walker tree)
  (define back #f)
  (define (go) (let walk ((t tree)) (cond ((pair? t) (for-each walk t)) (else (let/cc k (set! go (lambda () (k 0))) (back t))))) (back 'done))
  (lambda () (let/cc k (set! back k) (go))))
(define next (walker '((a b) (c))))
(let* ((a (next)) (b (next)) (c (next)) (d (next))) (list a b c d))
;;; local definitions
{local [(define (even n) (or (= n 0) (odd (- n 1)))) (define (odd n) (and (> n 0) (even (- n 1))))] (list (even 9) (odd 9))}
;;; boxes
(define b (box 1)) (define c b)
(set-box! c (+ (unbox b) 1))
(list b (eq? b c) (equal? b (box 2)))
;;; words
(define (shout s) (list->string (map char-upcase (reverse (string->list (symbol->string s))))))
(write (shout 'stressed))
(list (string->symbol (shout 'a)) (string->symbol "two words") (string-append "a\n" (number->string 1.5)))
;;; nested quotation
(list ''a '(quote) `(1 `(2 ,(3 ,(+ 2 2)))) `#(1 ,@(list 2 3)) `(a . ,(+ 1 2)))
;;; a sort that keeps its order
(sort '((2 a) (1 b) (2 c) (1 d)) (lambda (x y) (< (car x) (car y))))
;;; identity and equality
(define (constant) '(1 2))
(list (eq? (constant) (constant)) (eq? (list 1) (list 1)) (equal? (vector 1 '(2)) (vector 1 '(2))) (eqv? 2 2.0) (eq? '() '()))
;;; the end of a list is no pair
(define (third-of l) (car (cdr (cdr l))))
(display (third-of '(1 2 3)))
(third-of '(1 2))
