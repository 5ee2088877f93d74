# Redraw with: gnuplot plot-bytes-small.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,303
set output "plot-bytes-small.svg"
set lmargin at screen 0.2989
set rmargin at screen 0.9547
set bmargin at screen 0.2218
set tmargin at screen 0.8614
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics linetype 1 linecolor "#e4e4e4"
unset key
set label "Traffic with 1 kB every 10 s, maintenance included" at screen 0.5, screen 0.9446 center
set label "Bytes for each node and second" at graph 0.5, screen 0.0762 center
set label "Case" at screen 0.0180, graph 0.5 center rotate by 90
set xrange [0:798.3649567]
set xtics ("0" 0 0, "100" 100 0, "200" 200 0, "300" 300 0, "400" 400 0, "500" 500 0, "600" 600 0, "700" 700 0)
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
  "plot-bytes-small.dat" index 0 using ($2/2):($1+0):($2/2):(0.36) with boxxyerror linecolor "#0072B2" notitle, \
  "" index 0 using ($2-$3):($1+0):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle
