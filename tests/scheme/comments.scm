#lang racket
#| A block comment #| that nests |# goes on. |#
(+ 1 ; one
   #;(this is "skipped" 'whole)
   [* +2 -3]
   #;#;4 5
   (if #true 10 #false))
