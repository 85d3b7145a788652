<?xml version="1.0" encoding="UTF-8"?>
<pnml>
  <net id="net" type="P/T net">
    <token id="Default" enabled="true" red="0" green="0" blue="0"/>
    <place id="p1"><graphics><position x="90" y="90"/></graphics><name><value>p1</value></name><initialMarking><value>Default,1</value></initialMarking></place>
    <place id="p2"><graphics><position x="180" y="90"/></graphics><name><value>p2</value></name><initialMarking><value>Default,1</value></initialMarking></place>
    <place id="p3"><graphics><position x="270" y="90"/></graphics><name><value>p3</value></name><initialMarking><value>Default,0</value></initialMarking></place>
    <place id="p4"><graphics><position x="360" y="90"/></graphics><name><value>p4</value></name><initialMarking><value>Default,0</value></initialMarking></place>
    <place id="p5"><graphics><position x="450" y="90"/></graphics><name><value>p5</value></name><initialMarking><value>Default,0</value></initialMarking></place>
    <place id="p6"><graphics><position x="540" y="90"/></graphics><name><value>p6</value></name><initialMarking><value>Default,0</value></initialMarking></place>
    <place id="p7"><graphics><position x="630" y="90"/></graphics><name><value>p7</value></name><initialMarking><value>Default,0</value></initialMarking></place>
    <transition id="t1"><graphics><position x="90" y="180"/></graphics><name><value>t1</value></name><rate><value>1</value></rate><timed><value>false</value></timed></transition>
    <transition id="t2"><graphics><position x="180" y="180"/></graphics><name><value>t2</value></name><rate><value>1</value></rate><timed><value>false</value></timed></transition>
    <transition id="t3"><graphics><position x="270" y="180"/></graphics><name><value>t3</value></name><rate><value>1</value></rate><timed><value>false</value></timed></transition>
    <transition id="t4"><graphics><position x="360" y="180"/></graphics><name><value>t4</value></name><rate><value>1</value></rate><timed><value>false</value></timed></transition>
    <transition id="t5"><graphics><position x="450" y="180"/></graphics><name><value>t5</value></name><rate><value>1</value></rate><timed><value>false</value></timed></transition>
    <transition id="t6"><graphics><position x="540" y="180"/></graphics><name><value>t6</value></name><rate><value>1</value></rate><timed><value>false</value></timed></transition>
    <arc id="a1" source="p1" target="t1"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="a2" source="t1" target="p5"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="a3" source="p1" target="t2"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="a4" source="t2" target="p3"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="a5" source="p2" target="t3"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="a6" source="t3" target="p4"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="a7" source="p2" target="t4"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="a8" source="p3" target="t5"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="a9" source="p4" target="t5"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="a10" source="t5" target="p5"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="a11" source="t5" target="p6"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="a12" source="p3" target="t6"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="a13" source="p4" target="t6"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="a14" source="t6" target="p6"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="a15" source="t6" target="p7"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <toolspecific tool="sdpn" version="1">
      <reward places="p5" value="1"/>
      <reward places="p6" value="1"/>
      <reward places="p5 p6" value="-1"/>
      <reward places="p5 p7" value="-1"/>
      <reward places="p6 p7" value="-1"/>
      <reward places="p5 p6 p7" value="1"/>
      <threshold>2/3</threshold>
    </toolspecific>
  </net>
</pnml>
