#lang racket/base
;; Racket's own continuation marks as an implementation of `marks`:
;;
;;   semoracle diff marks --external 'racket ci/adapters/marks.rkt'
;;
;; A program becomes Racket closures with the same tail calls, so Racket decides where frames are.

(require json racket/match racket/string)

(struct function (arity code))
(struct primitive (name code))

(define fuel 0)
(define outputs '())
(define definitions (make-hash))

(define (stop outcome) (raise outcome))
(define (ensure holds?) (unless holds? (stop "error")))

(define ((on-numbers operation) . operands)
  (ensure (and (andmap exact-integer? operands) (= (length operands) 2)))
  (apply operation operands))

(define (same? a b)
  (ensure (not (or (and (pair? a) (pair? b)) (and (function? a) (function? b)))))
  (eqv? a b))

(define primitives
  (for/hash ([(name code) (hash "+" (on-numbers +) "-" (on-numbers -) "*" (on-numbers *)
                                "=" (on-numbers =) "<" (on-numbers <)
                                "zero?" zero? "null?" null? "pair?" pair? "eq?" same?)])
    (values name (primitive name code))))

(define (call callee operands)
  (set! fuel (sub1 fuel))
  (when (negative? fuel) (stop "unknown"))
  (match callee
    [(function arity code) (ensure (= arity (length operands))) (code operands)]
    [(primitive _ code) (apply code operands)]
    [_ (stop "error")]))

;; Racket's keys are compared by identity, and its own libraries must not see ours.
(define keys (make-hash))
(define (key name) (hash-ref! keys name make-continuation-mark-key))

(define (current-marks names)
  (define none (gensym))
  (for/list ([frame (continuation-mark-set->list* (current-continuation-marks) (map key names) none)])
    (for/list ([name names] [mark frame] #:unless (eq? mark none))
      (list (string->symbol name) mark))))

(define (evaluate term env)
  (match term
    [(list (or "int" "bool") constant) constant]
    [(list "symbol" name) (string->symbol name)]
    [(list "primitive" name) (hash-ref primitives name)]
    [(list "null") '()]
    [(list "var" name) (cdr (assoc name env))]
    [(list "top" name) (hash-ref definitions name (λ () (stop "error")))]
    [(list "lambda" params body)
     (function (length params) (λ (operands) (evaluate body (append (map cons params operands) env))))]
    [(cons "app" parts)
     (define values (for/list ([part parts]) (evaluate part env)))
     (call (car values) (cdr values))]
    [(list "cons" first rest) (let* ([a (evaluate first env)] [b (evaluate rest env)]) (cons a b))]
    [(list "car" pair) (car (evaluate pair env))]
    [(list "cdr" pair) (cdr (evaluate pair env))]
    [(list "if" test yes no)
     (define decision (evaluate test env))
     (ensure (boolean? decision))
     (evaluate (if decision yes no) env)]
    [(list "w-c-m" name mark body)
     (with-continuation-mark (key name) (evaluate mark env) (evaluate body env))]
    [(list "c-c-m" names) (current-marks names)]
    [(list "output" port inner)
     (define value (evaluate inner env))
     (set! outputs (cons (format "~a: ~a" port (show value)) outputs))
     #f]))

(define (show value)
  (match value
    [#t "true"]
    [#f "false"]
    [(primitive name _) name]
    [(? function?) "<function>"]
    [(? list?) (format "(~a)" (string-join (map show value)))]
    [(list-rest items ..1 end) (format "(~a . ~a)" (string-join (map show items)) (show end))]
    [_ (format "~a" value)]))

(define (answer request)
  (set!-values (fuel outputs) (values (hash-ref request 'fuel) '()))
  (hash-clear! definitions)
  (with-handlers ([string? (λ (outcome) (hasheq 'outcome outcome))]
                  [exn:fail:contract? (λ (_) (hasheq 'outcome "error"))])
    (define value
      (for/last ([definition (cdr (hash-ref request 'ast))])
        (match-define (list "define" name body) definition)
        (hash-set! definitions name (evaluate body '()))
        (hash-ref definitions name)))
    (hasheq 'outcome "value" 'value (show value))))

(for ([line (in-lines)])
  (define request (string->jsexpr line))
  (define reply (answer request))
  (write-json (hash-set* reply 'id (hash-ref request 'id) 'output (reverse outputs)))
  (newline)
  (flush-output))
