<?xml version="1.0" encoding="UTF-8"?>
<pnml>
  <net id="net" type="P/T net">
    <token id="Default" enabled="true" red="0" green="0" blue="0"/>
    <place id="sent"><graphics><position x="90" y="90"/></graphics><name><value>sent</value></name><initialMarking><value>Default,1</value></initialMarking></place>
    <place id="reminded"><graphics><position x="180" y="90"/></graphics><name><value>reminded</value></name><initialMarking><value>Default,0</value></initialMarking></place>
    <place id="closed"><graphics><position x="270" y="90"/></graphics><name><value>closed</value></name><initialMarking><value>Default,0</value></initialMarking></place>
    <place id="fired_Pay"><graphics><position x="360" y="90"/></graphics><name><value>Pay fired</value></name><initialMarking><value>Default,0</value></initialMarking></place>
    <transition id="n1"><graphics><position x="90" y="180"/></graphics><name><value>Pay</value></name><rate><value>1</value></rate><timed><value>false</value></timed></transition>
    <transition id="n2"><graphics><position x="180" y="180"/></graphics><name><value>Remind, by post</value></name><rate><value>3</value></rate><timed><value>false</value></timed></transition>
    <transition id="n3"><graphics><position x="270" y="180"/></graphics><name><value>Pay</value></name><rate><value>2</value></rate><timed><value>false</value></timed></transition>
    <transition id="n4"><graphics><position x="360" y="180"/></graphics><name><value>tau</value></name><rate><value>2</value></rate><timed><value>false</value></timed></transition>
    <transition id="n5"><graphics><position x="450" y="180"/></graphics><name><value>Resend</value></name><rate><value>4</value></rate><timed><value>false</value></timed></transition>
    <arc id="a1" source="sent" target="n1"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="a2" source="n1" target="closed"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="a3" source="n1" target="fired_Pay"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="a3_2" source="sent" target="n2"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="a4" source="n2" target="reminded"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="a5" source="reminded" target="n3"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="a6" source="n3" target="closed"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="a8" source="n3" target="fired_Pay"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="a7" source="reminded" target="n4"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="a8_2" source="n4" target="closed"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="a9" source="reminded" target="n5"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="a10" source="n5" target="sent"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <toolspecific tool="sdpn" version="1">
      <reward places="fired_Pay" value="1"/>
    </toolspecific>
    <toolspecific tool="sdpn-notes" version="1">
      <capacity place="reminded" tokens="1"/>
      <recorder place="fired_Pay"/>
      <final><holds place="closed" tokens="1"/></final>
    </toolspecific>
  </net>
</pnml>
