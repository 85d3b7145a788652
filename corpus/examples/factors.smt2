; Which two bytes multiply to 143?
(set-logic QF_BV)
(declare-const x (_ BitVec 8))
(declare-const y (_ BitVec 8))
(assert (= (bvmul ((_ zero_extend 8) x) ((_ zero_extend 8) y)) #x008F))
(assert (bvult #x01 x))
(assert (bvult x y))
(check-sat)
