<?xml version="1.0" encoding="ISO-8859-1"?>
<pnml><net id="n"><definition id="d" expression="3"/>
<place id="p"><initialMarking><value>Default,2</value></initialMarking><capacity><value>4</value></capacity></place>
<transition id="t" player="0"><rate><value>d</value></rate><timed><value>false</value></timed><priority><value>1</value></priority></transition>
<arc id="p to t" source="p" target="t"><inscription><value>Default,1</value></inscription><type value="normal"/><toolspecific tool="WoPeD"><probability>0.5</probability></toolspecific></arc>
</net></pnml>
