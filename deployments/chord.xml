<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <!--
    A Chord ring of 10 founders whose ids fit in 8 bits. Nodes 100 and 200 join later, and node 77
    leaves. It runs on either example platform.
  -->
  <actor host="host-0" function="node"><argument value="5"/><argument value="1500"/></actor>
  <actor host="host-10" function="node"><argument value="30"/><argument value="1500"/></actor>
  <actor host="host-20" function="node"><argument value="52"/><argument value="1500"/></actor>
  <actor host="host-30" function="node"><argument value="77"/><argument value="300"/></actor>
  <actor host="host-40" function="node"><argument value="118"/><argument value="1500"/></actor>
  <actor host="host-50" function="node"><argument value="140"/><argument value="1500"/></actor>
  <actor host="host-60" function="node"><argument value="163"/><argument value="1500"/></actor>
  <actor host="host-70" function="node"><argument value="189"/><argument value="1500"/></actor>
  <actor host="host-80" function="node"><argument value="221"/><argument value="1500"/></actor>
  <actor host="host-90" function="node"><argument value="246"/><argument value="1500"/></actor>
  <actor host="host-15" function="node"><argument value="100"/><argument value="5"/><argument value="100"/><argument value="1500"/></actor>
  <actor host="host-85" function="node"><argument value="200"/><argument value="140"/><argument value="200"/><argument value="1500"/></actor>
</platform>
