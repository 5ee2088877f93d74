# Redraw with: gnuplot plot-bytes-large.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,303
set output "plot-bytes-large.svg"
set lmargin at screen 0.2989
set rmargin at screen 0.9547
set bmargin at screen 0.2218
set tmargin at screen 0.8614
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics linetype 1 linecolor "#e4e4e4"
unset key
set label "Bytes of a broadcast of 500 kB" at screen 0.5, screen 0.9446 center
set label "Bytes per receiver, without maintenance" at graph 0.5, screen 0.0762 center
set label "Case" at screen 0.0180, graph 0.5 center rotate by 90
set xrange [0:3593718.584]
set xtics ("0" 0 0, "500 k" 500000 0, "1 M" 1000000 0, "1.5 M" 1500000 0, "2 M" 2000000 0, "2.5 M" 2500000 0, "3 M" 3000000 0, "3.5 M" 3500000 0)
set label "DST" at graph 0, first 0 right offset -1,0
set label "DST near" at graph 0, first 1 right offset -1,0
set label "DST acknowledged" at graph 0, first 2 right offset -1,0
set label "DST near acknowledged" at graph 0, first 3 right offset -1,0
set label "GossipSub" at graph 0, first 4 right offset -1,0
set label "GossipSub idontwant" at graph 0, first 5 right offset -1,0
set label "Chord" at graph 0, first 6 right offset -1,0
set label "Kademlia" at graph 0, first 7 right offset -1,0
unset ytics
set yrange [7.5:-0.5]
plot \
  "plot-bytes-large.dat" index 0 using ($2/2):($1+0):($2/2):(0.36) with boxxyerror linecolor "#0072B2" notitle, \
  "" index 0 using ($2-$3):($1+0):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle
