; 3 * 11 = 33, which is 1 in four bits, and 3 has only one inverse.
(set-logic QF_BV)
(declare-const x (_ BitVec 4))
(assert (= (bvmul #x3 x) #x1))
(check-sat)
