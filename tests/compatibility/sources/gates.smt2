; Only a = true, b c = false satisfies this.
(declare-const a Bool)
(declare-const |b c| Bool)
(assert (xor a |b c|))
(assert (=> |b c| a))
(check-sat)
