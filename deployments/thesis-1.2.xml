<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- For platforms/cluster.xml. Once 99 has left, the tree is that of the DST thesis's figure 1.2.
     Then 9 leaves, and 46, and 32 as in figure 1.3. -->
<platform version="4.1">
  <actor host="host-0" function="node"><argument value="9"/><argument value="300"/></actor>
  <actor host="host-1" function="node"><argument value="12"/><argument value="9"/><argument value="10"/><argument value="400"/></actor>
  <actor host="host-2" function="node"><argument value="32"/><argument value="9"/><argument value="20"/><argument value="320"/></actor>
  <actor host="host-3" function="node"><argument value="1"/><argument value="32"/><argument value="30"/><argument value="400"/></actor>
  <actor host="host-4" function="node"><argument value="28"/><argument value="1"/><argument value="40"/><argument value="400"/></actor>
  <actor host="host-5" function="node"><argument value="46"/><argument value="32"/><argument value="50"/><argument value="310"/></actor>
  <actor host="host-6" function="node"><argument value="0"/><argument value="12"/><argument value="60"/><argument value="400"/></actor>
  <actor host="host-7" function="node"><argument value="52"/><argument value="12"/><argument value="70"/><argument value="400"/></actor>
  <actor host="host-8" function="node"><argument value="7"/><argument value="52"/><argument value="80"/><argument value="400"/></actor>
  <actor host="host-9" function="node"><argument value="63"/><argument value="52"/><argument value="90"/><argument value="400"/></actor>
  <actor host="host-10" function="node"><argument value="16"/><argument value="32"/><argument value="100"/><argument value="400"/></actor>
  <actor host="host-11" function="node"><argument value="54"/><argument value="52"/><argument value="110"/><argument value="400"/></actor>
  <actor host="host-12" function="node"><argument value="50"/><argument value="28"/><argument value="120"/><argument value="400"/></actor>
  <actor host="host-13" function="node"><argument value="61"/><argument value="52"/><argument value="130"/><argument value="400"/></actor>
  <actor host="host-14" function="node"><argument value="99"/><argument value="28"/><argument value="140"/><argument value="290"/></actor>
  <actor host="host-15" function="node"><argument value="35"/><argument value="1"/><argument value="150"/><argument value="400"/></actor>
  <actor host="host-16" function="node"><argument value="27"/><argument value="7"/><argument value="160"/><argument value="400"/></actor>
  <actor host="host-17" function="node"><argument value="62"/><argument value="1"/><argument value="170"/><argument value="400"/></actor>
  <actor host="host-18" function="node"><argument value="14"/><argument value="52"/><argument value="180"/><argument value="400"/></actor>
  <actor host="host-19" function="node"><argument value="37"/><argument value="32"/><argument value="190"/><argument value="400"/></actor>
  <actor host="host-20" function="node"><argument value="60"/><argument value="28"/><argument value="200"/><argument value="400"/></actor>
</platform>
