# Redraw with: gnuplot plot-delay.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,609
set output "plot-delay.svg"
set lmargin at screen 0.2989
set rmargin at screen 0.9547
set bmargin at screen 0.1448
set tmargin at screen 0.9310
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Mean delay by payload, without faults" at screen 0.5, screen 0.9724 center
set label "Mean delay to those reached (simulated s)" at graph 0.5, screen 0.0724 center
set label "Case" at screen 0.0180, graph 0.5 center rotate by 90
set xrange [0:1.602317682]
set xtics ("0" 0 0, "0.2" 0.2 0, "0.4" 0.4 0, "0.6" 0.6 0, "0.8" 0.8 0, "1" 1 0, "1.2" 1.2 0, "1.4" 1.4 0, "1.6" 1.6 0)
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
  "plot-delay.dat" index 0 using ($2/2):($1-0.266667):($2/2):(0.12) with boxxyerror linecolor "#0072B2" title "kilobytes 1" at screen 0.0792, screen 0.0276, \
  "" index 0 using ($2-$3):($1-0.266667):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle, \
  "plot-delay.dat" index 1 using ($2/2):($1+0):($2/2):(0.12) with boxxyerror linecolor "#D55E00" title "kilobytes 20" at screen 0.3292, screen 0.0276, \
  "" index 1 using ($2-$3):($1+0):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle, \
  "plot-delay.dat" index 2 using ($2/2):($1+0.266667):($2/2):(0.12) with boxxyerror linecolor "#009E73" title "kilobytes 500" at screen 0.5792, screen 0.0276, \
  "" index 2 using ($2-$3):($1+0.266667):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle
