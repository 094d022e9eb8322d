#lang racket/base
;; `racket lambda.rkt N` prints N distinct terms by the rules of ../grammars/lambda.wg. At depth 5 they have about 150 tokens.
(require redex/reduction-semantics racket/set)

(define-language Lambda
  (M ::= X (M M) (lam X T M) 0 (succ M))
  (T ::= nat (-> T T))
  (X ::= a b c d e f g h)
  (G ::= empty (G X T)))

(define-metafunction Lambda
  [(type-of X (G X T)) T]
  [(type-of X_1 (G X_2 T)) (type-of X_1 G)]
  [(type-of X empty) #f])

(define-judgment-form Lambda
  #:mode (has I I O)
  [(where T (type-of X G)) --- (has G X T)]
  [(has G M_1 (-> T_1 T)) (has G M_2 T_1) --- (has G (M_1 M_2) T)]
  [(has (G X T_1) M T_2) --- (has G (lam X T_1 M) (-> T_1 T_2))]
  [--- (has G 0 nat)]
  [(has G M nat) --- (has G (succ M) nat)])

(define wanted (string->number (vector-ref (current-command-line-arguments) 0)))
(random-seed 1)
(let draw ([terms (set)])
  (if (= (set-count terms) wanted)
      (for ([term terms]) (writeln term))
      (let ([judgment (generate-term Lambda #:satisfying (has empty M nat) 5)])
        (draw (if judgment (set-add terms (caddr judgment)) terms)))))
