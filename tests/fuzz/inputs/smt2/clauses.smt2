(declare-const a Bool)
(declare-fun |b c| () Bool)
(assert (and (or a (not |b c|) false) (not a)))
(check-sat)
