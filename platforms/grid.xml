<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <!--
    Four sites of 25 hosts, host-0 to host-99, at unequal distances:

      west ==2 ms== centre ==8 ms== east ==45 ms== island
  -->
  <zone id="grid" routing="Floyd">
    <cluster id="west" router_id="west-gateway" prefix="host-" suffix="" radical="0-24"
             speed="1Gf" bw="125MBps" lat="50us"/>
    <cluster id="centre" router_id="centre-gateway" prefix="host-" suffix="" radical="25-49"
             speed="4Gf" bw="1.25GBps" lat="10us"/>
    <cluster id="east" router_id="east-gateway" prefix="host-" suffix="" radical="50-74"
             speed="2Gf" bw="125MBps" lat="50us"/>
    <cluster id="island" router_id="island-gateway" prefix="host-" suffix="" radical="75-99"
             speed="500Mf" bw="12.5MBps" lat="200us"/>

    <link id="west-centre" bandwidth="1.25GBps" latency="2ms"/>
    <link id="centre-east" bandwidth="1.25GBps" latency="8ms"/>
    <link id="east-island" bandwidth="125MBps" latency="45ms"/>

    <zoneRoute src="west" dst="centre" gw_src="west-gateway" gw_dst="centre-gateway">
      <link_ctn id="west-centre"/>
    </zoneRoute>
    <zoneRoute src="centre" dst="east" gw_src="centre-gateway" gw_dst="east-gateway">
      <link_ctn id="centre-east"/>
    </zoneRoute>
    <zoneRoute src="east" dst="island" gw_src="east-gateway" gw_dst="island-gateway">
      <link_ctn id="east-island"/>
    </zoneRoute>
  </zone>
</platform>
