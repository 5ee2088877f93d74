<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- For platforms/cluster.xml. Grows the tree of the DST thesis's figure 1.1, which 40 then leaves. -->
<platform version="4.1">
  <actor host="host-0" function="node"><argument value="42"/><argument value="400"/></actor>
  <actor host="host-1" function="node"><argument value="47"/><argument value="42"/><argument value="10"/><argument value="400"/></actor>
  <actor host="host-2" function="node"><argument value="25"/><argument value="42"/><argument value="20"/><argument value="400"/></actor>
  <actor host="host-3" function="node"><argument value="21"/><argument value="47"/><argument value="30"/><argument value="400"/></actor>
  <actor host="host-4" function="node"><argument value="13"/><argument value="21"/><argument value="40"/><argument value="400"/></actor>
  <actor host="host-5" function="node"><argument value="40"/><argument value="13"/><argument value="50"/><argument value="300"/></actor>
  <actor host="host-6" function="node"><argument value="34"/><argument value="42"/><argument value="60"/><argument value="400"/></actor>
  <actor host="host-7" function="node"><argument value="24"/><argument value="13"/><argument value="70"/><argument value="400"/></actor>
  <actor host="host-8" function="node"><argument value="48"/><argument value="42"/><argument value="80"/><argument value="400"/></actor>
  <actor host="host-9" function="node"><argument value="56"/><argument value="24"/><argument value="90"/><argument value="400"/></actor>
  <actor host="host-10" function="node"><argument value="6"/><argument value="13"/><argument value="100"/><argument value="400"/></actor>
  <actor host="host-11" function="node"><argument value="20"/><argument value="48"/><argument value="110"/><argument value="400"/></actor>
  <actor host="host-12" function="node"><argument value="43"/><argument value="21"/><argument value="120"/><argument value="400"/></actor>
  <actor host="host-13" function="node"><argument value="23"/><argument value="21"/><argument value="130"/><argument value="400"/></actor>
  <actor host="host-14" function="node"><argument value="5"/><argument value="20"/><argument value="140"/><argument value="400"/></actor>
  <actor host="host-15" function="node"><argument value="2"/><argument value="24"/><argument value="150"/><argument value="400"/></actor>
  <actor host="host-16" function="node"><argument value="45"/><argument value="42"/><argument value="160"/><argument value="400"/></actor>
  <actor host="host-17" function="node"><argument value="29"/><argument value="34"/><argument value="170"/><argument value="400"/></actor>
  <actor host="host-18" function="node"><argument value="19"/><argument value="13"/><argument value="180"/><argument value="400"/></actor>
  <actor host="host-19" function="node"><argument value="55"/><argument value="24"/><argument value="190"/><argument value="400"/></actor>
  <actor host="host-20" function="node"><argument value="3"/><argument value="24"/><argument value="200"/><argument value="400"/></actor>
</platform>
