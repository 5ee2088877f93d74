<?xml version="1.0"?>
<platform version="4.1"><zone id="top" routing="Full">
<cabinet id="c" prefix="h" suffix="" radical="0-99" speed="1f" bw="1Bps" lat="1s"/>
<link id="l" bandwidth="1Bps"/>
<route src="h0" dst="h1"><link_ctn id="l"/></route>
<route src="h2" dst="h0"><link_ctn id="l"/><link_ctn id="l"/></route>
<route src="h1" dst="h2" symmetrical="NO"><link_ctn id="l"/></route>
</zone></platform>
