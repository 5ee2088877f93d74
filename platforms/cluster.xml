<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <!-- host-0 to host-999, each with a link of its own to a switch that never saturates. -->
  <cluster id="cluster" prefix="host-" suffix="" radical="0-999"
           speed="1Gf" bw="125MBps" lat="50us"/>
</platform>
