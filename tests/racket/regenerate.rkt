#lang racket
;; Has Racket write what each program here prints, and what each call in builtins.txt gives:
;; racket tests/racket/regenerate.rkt
(require racket/runtime-path)
(define-runtime-path here ".")

;; What SICP and SMoL have, and Racket has not.
(define prelude
  '(begin
     (define-syntax-rule (cons-stream a b) (cons a (delay b)))
     (define-values (stream-car stream-null? nil inc dec) (values car null? '() add1 sub1))
     (define-values (exact inexact) (values inexact->exact exact->inexact))
     (define (stream-cdr s) (force (cdr s)))
     (define (vector-for-each f v) (for-each f (vector->list v)))
     (define-syntax-rule (defvar x e) (define x e))
     (define-syntax-rule (deffun head body ...) (define head body ...))
     (define-values (mvec ivec mpair pair) (values vector vector-immutable vector vector-immutable))
     (define-values (vec-ref vec-set! vec-len) (values vector-ref vector-set! vector-length))
     (define (left p) (vector-ref p 0))
     (define (right p) (vector-ref p 1))
     (define (set-left! p x) (vector-set! p 0 x))
     (define (set-right! p x) (vector-set! p 1 x))))

(define (namespace mutates-pairs?)
  (parameterize ([current-namespace (make-base-empty-namespace)])
    (namespace-require/copy (if mutates-pairs? 'r5rs 'racket))
    (unless mutates-pairs? (eval prelude))
    (current-namespace)))

;; The output, and then the answer or `error` on a line of its own. cesk has no complex numbers.
(define (transcript forms space smol?)
  (define out (open-output-string))
  (define (conclude text)
    (unless (regexp-match? #rx"(^|\n)$" (get-output-string out)) (newline out))
    (displayln text out))
  (parameterize ([current-output-port out] [print-mpair-curly-braces #f])
    (with-handlers ([exn:fail? (λ (_) (conclude "error"))])
      (define value
        (for/last ([form forms])
          (define value (eval form space))
          (if (and smol? (not (void? value))) (writeln value) value)))
      (cond [(and (number? value) (not (real? value))) (conclude "error")]
            [(and (void? value) (or smol? (positive? (file-position out)))) (void)]
            [else (conclude (regexp-replace* #rx"#<(procedure|promise)[^>]*>" (~s value) "#<\\1>"))])))
  (string-trim (get-output-string out) "\n" #:left? #f))

(define (read-all text) (port->list read (open-input-string text)))
(define (save name lines) (display-lines-to-file lines (build-path here name) #:exists 'replace))

(for ([name '("sicp.scm" "schemer.scm" "smol.smol")])
  (save (path-replace-extension name ".out")
        (for/list ([program (string-split (file->string (build-path here name)) ";;; ")])
          (match-define (list _ title text) (regexp-match #rx"^([^\n]*)\n(.*)$" program))
          (define space (namespace (regexp-match? #rx"set-c[ad]r!" text)))
          (~a ";;; " title "\n" (transcript (read-all text) space (equal? name "smol.smol"))))))

;; For each list, a line of its operands, and a line of results for each procedure. Tabs part the fields.
(define space (namespace #f))
(define (fields items) (string-join (map (λ (item) (string-replace item "\n" "↵")) items) "\t"))
(save "builtins.out"
      (append*
       (for/list ([group (read-all (file->string (build-path here "builtins.txt")))])
         (define calls (append* (for/list ([count (length group)]) (apply cartesian-product (take (rest group) count)))))
         (parameterize ([print-reader-abbreviations #f])
           (cons (fields (cons "" (for/list ([call calls]) (string-join (map ~s call)))))
                 (for/list ([name (first group)])
                   (fields (cons (~s name) (for/list ([call calls]) (transcript `((,name ,@call)) space #f))))))))))
