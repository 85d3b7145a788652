\ The best constant policy of a Petri net (sdpn program, version 1).
\ The objective is the policy's value.
\ on1 = 0 deactivates n1
\ on2 = 0 deactivates n2
\ on3 = 0 deactivates n3
Maximize
 value: + 0 on1 + 0 on2 + 0 on3 + 0 one + flow1_0 + 0.66666666666666667 flow1_1
Subject To
 constant: + one = 1
 alive0: - on1 - on2 <= -1
 next0_0: + on1 - seen1 <= 0
 if_path0_0: - 2 on1 + path0_0 <= 0
 leave0: - 2 on2 - path0_0 + path1_1 <= -1
 leave1: - 2 on3 + seen1 + path0_0 - path1_1 <= 0
 if_on0_0: - 4.0001 on1 + flow0_1 + flow0_3 <= 0
 if_off0_0: + 4.0001 on1 + flow0_2 <= 4.0001
 if_on0_1: - 4.0001 on2 + flow0_2 + flow0_3 <= 0
 if_off0_1: + 4.0001 on2 + flow0_1 <= 4.0001
 if_on1_0: - 4.0001 on3 + flow1_1 <= 0
 if_off1_0: + 4.0001 on3 + flow1_0 <= 4.0001
 if_move1: - 4.0001 seen1 + flow1_0 + flow1_1 <= 0
 node0: + flow0_1 + flow0_2 + flow0_3 - flow1_0 - 0.66666666666666667 flow1_1 = 1
 node1: - flow0_1 - 0.75 flow0_3 + flow1_0 + flow1_1 = 0
Bounds
 0 <= seen1 <= 1
 0 <= path0_0 <= 2
 0 <= path1_1 <= 2
Binary
 on1 on2 on3 one
End
