<?xml version="1.0" encoding="ISO-8859-15"?>
<!DOCTYPE platform SYSTEM "simgrid.dtd">
<platform version="3">
  <config><prop id="network/latency-factor" value="1"/></config>
  <AS id="world" routing="Full">
    <AS id="lab" routing="Dijkstra">
      <host id="a" power="1E9" state="ON" availability="0.5"/>
      <host id="b" power="2Gf,1Gf" core="2"/>
      <router id="door"/>
      <link id="wire" bandwidth="1E8" latency="1E-4" sharing_policy="FATPIPE"/>
      <trace id="load" periodicity="10">
        0 1
        5 0.5
      </trace>
      <route src="a" dst="door"><link_ctn id="wire"/></route>
      <route src="b" dst="door"><link_ctn id="wire"/></route>
      <trace_connect kind="POWER" trace="load" element="b"/>
    </AS>
    <cluster id="torus" prefix="t" suffix="" radical="0-2,5" power="1E9" bw="1E8" lat="1E-5"
             topology="TORUS" topo_parameters="2,2"/>
    <link id="far" bandwidth="1E7" latency="0.01"/>
    <ASroute src="lab" dst="torus" gw_src="door" gw_dst="t0"><link_ctn id="far"/></ASroute>
  </AS>
</platform>
