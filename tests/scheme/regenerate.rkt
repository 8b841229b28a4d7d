#lang racket
;; Rewrites answers.txt with Racket's answer to each program here: racket tests/scheme/regenerate.rkt
(require racket/runtime-path)
(define-runtime-path here ".")

(define (answer file)
  (define text (string-trim (file->string file) "#lang racket" #:right? #f))
  (define forms (port->list read (open-input-string text)))
  (define value (eval `(let () ,@forms) (make-base-namespace)))
  (cond [(continuation? value) "#<continuation>"]
        [(procedure? value) "#<procedure>"]
        [else (~s value)]))

(display-lines-to-file
 (for/list ([name (directory-list here)] #:when (path-has-extension? name ".scm"))
   (~a name " " (answer (build-path here name))))
 (build-path here "answers.txt")
 #:exists 'replace)
