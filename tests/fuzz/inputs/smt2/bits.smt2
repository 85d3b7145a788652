(set-logic QF_BV)(set-info :status sat) ; comment
(declare-const |a b| Bool)(declare-fun x () (_ BitVec 2))
(define-fun f ((y (_ BitVec 2))) Bool (bvult y #b10))
(assert (let ((z (bvadd x #b01))) (xor |a b| (f z))))
(check-sat)(get-model)(exit)
