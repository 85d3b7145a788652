\ The best constant policy of a Petri net (sdpn program, version 1).
\ The objective is the policy's value.
\ The threshold is no constraint. The question is whether the best value exceeds 2/3
\ on1 = 0 deactivates t1
\ on2 = 0 deactivates t5
\ on3 = 0 deactivates t6
Maximize
 value: + 0 on1 + 0 on2 + 0 on3 + 0 one + 0.25 flow2_1 + 0.25 flow1_1 + 0.5 flow0_1 + 0.25 flow0_3
Subject To
 constant: + one = 1
 node3: + flow3_0 = 1
 if_on2_0: - 1.0001 on1 + flow2_1 <= 0
 if_off2_0: + 1.0001 on1 + flow2_0 <= 1.0001
 node2: - flow3_0 + flow2_0 + flow2_1 = 0
 if_on1_0: - 1.0001 on1 + flow1_1 <= 0
 if_off1_0: + 1.0001 on1 + flow1_0 <= 1.0001
 node1: - flow3_0 + flow1_0 + flow1_1 = 0
 if_on0_0: - 1.0001 on2 + flow0_1 + flow0_3 <= 0
 if_off0_0: + 1.0001 on2 + flow0_0 + flow0_2 <= 1.0001
 if_on0_1: - 1.0001 on3 + flow0_2 + flow0_3 <= 0
 if_off0_1: + 1.0001 on3 + flow0_0 + flow0_1 <= 1.0001
 node0: - flow1_0 - 0.5 flow1_1 + flow0_0 + flow0_1 + flow0_2 + flow0_3 = 0
Bounds
Binary
 on1 on2 on3 one
End
