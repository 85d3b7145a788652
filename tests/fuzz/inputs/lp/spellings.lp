\ other spellings
MINIMIZE
 o: -2.5e-1 x+y
Such That
 x - y>=-3
 c: on1 + on2 + on3 =< 2
Bounds
 -inf<=x<=4
 y free
 z = 1
Gen
 y
Bin
 on1 on2 on3
END
