<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <!--
    A DST of 20 nodes, 6 of which leave. It runs on either example platform.
    The founder has an id and a deadline; any other node, an id, a contact, a start and a deadline.
    A node whose deadline is the latest one stays to the end.
  -->
  <actor host="host-0" function="node"><argument value="1"/><argument value="1000"/></actor>
  <actor host="host-35" function="node"><argument value="2"/><argument value="1"/><argument value="10"/><argument value="1000"/></actor>
  <actor host="host-70" function="node"><argument value="3"/><argument value="1"/><argument value="20"/><argument value="300"/></actor>
  <actor host="host-5" function="node"><argument value="4"/><argument value="2"/><argument value="30"/><argument value="1000"/></actor>
  <actor host="host-40" function="node"><argument value="5"/><argument value="2"/><argument value="40"/><argument value="1000"/></actor>
  <actor host="host-75" function="node"><argument value="6"/><argument value="3"/><argument value="50"/><argument value="1000"/></actor>
  <actor host="host-10" function="node"><argument value="7"/><argument value="3"/><argument value="60"/><argument value="310"/></actor>
  <actor host="host-45" function="node"><argument value="8"/><argument value="4"/><argument value="70"/><argument value="320"/></actor>
  <actor host="host-80" function="node"><argument value="9"/><argument value="4"/><argument value="80"/><argument value="1000"/></actor>
  <actor host="host-15" function="node"><argument value="10"/><argument value="5"/><argument value="90"/><argument value="1000"/></actor>
  <actor host="host-50" function="node"><argument value="11"/><argument value="5"/><argument value="100"/><argument value="1000"/></actor>
  <actor host="host-85" function="node"><argument value="12"/><argument value="6"/><argument value="110"/><argument value="330"/></actor>
  <actor host="host-20" function="node"><argument value="13"/><argument value="6"/><argument value="120"/><argument value="1000"/></actor>
  <actor host="host-55" function="node"><argument value="14"/><argument value="7"/><argument value="130"/><argument value="1000"/></actor>
  <actor host="host-90" function="node"><argument value="15"/><argument value="7"/><argument value="140"/><argument value="1000"/></actor>
  <actor host="host-25" function="node"><argument value="16"/><argument value="8"/><argument value="150"/><argument value="340"/></actor>
  <actor host="host-60" function="node"><argument value="17"/><argument value="8"/><argument value="160"/><argument value="1000"/></actor>
  <actor host="host-95" function="node"><argument value="18"/><argument value="9"/><argument value="170"/><argument value="1000"/></actor>
  <actor host="host-30" function="node"><argument value="19"/><argument value="9"/><argument value="180"/><argument value="350"/></actor>
  <actor host="host-65" function="node"><argument value="20"/><argument value="10"/><argument value="190"/><argument value="1000"/></actor>
</platform>
