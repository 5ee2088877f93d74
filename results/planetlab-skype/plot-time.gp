# Redraw with: gnuplot plot-time.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,492
set output "plot-time.svg"
set lmargin at screen 0.1455
set rmargin at screen 0.9547
set bmargin at screen 0.5634
set tmargin at screen 0.9146
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Duration of a broadcast" at screen 0.5, screen 0.9659 center
set label "Latency (s) per broadcast, median" at graph 0.5, screen 0.4738 center
set label "What a peer does when it" at screen 0.0180, graph 0.5 center rotate by 90
set label "goes offline" at screen 0.0456, graph 0.5 center rotate by 90
set xrange [0:3.96360795]
set xtics ("0" 0 0, "0.5" 0.5 0, "1" 1 0, "1.5" 1.5 0, "2" 2 0, "2.5" 2.5 0, "3" 3 0, "3.5" 3.5 0)
set label "leave" at graph 0, first 0 right offset -1,0
set label "crash" at graph 0, first 1 right offset -1,0
unset ytics
set yrange [1.5:-0.5]
set label "1.0% failed, 0.5% missed" at graph 0.5647, graph 0.4000 center front textcolor "#000000"
set label "1.0% failed, 0.1% missed" at graph 0.8606, graph 0.3000 center front textcolor "#000000"
set label "1.6% missed" at graph 0.4509, graph 0.7000 center front textcolor "#000000"
set label "0.2% missed" at graph 0.7597, graph 0.6000 center front textcolor "#000000"
set label "1.7% missed" at graph 0.4508, graph 0.2000 center front textcolor "#000000"
set label "0.2% missed" at graph 0.7928, graph 0.1000 center front textcolor "#000000"
set label "Left out, operations that failed (DST, broadcast plain): 1.0% at crash." at screen 0.01, screen 0.3329 left textcolor "#444444"
set label "Left out, operations that failed (DST, broadcast acknowledged): 1.0% at crash." at screen 0.01, screen 0.2902 left textcolor "#444444"
set label "Members that the broadcasts missed (DST, broadcast plain): 0.5% at crash." at screen 0.01, screen 0.2476 left textcolor "#444444"
set label "Members that the broadcasts missed (DST, broadcast acknowledged): 0.1% at crash." at screen 0.01, screen 0.2049 left textcolor "#444444"
set label "Members that the broadcasts missed (Chord, broadcast plain): 1.6% at leave; 1.7% at" at screen 0.01, screen 0.1622 left textcolor "#444444"
set label "crash." at screen 0.01, screen 0.1195 left textcolor "#444444"
set label "Members that the broadcasts missed (Chord, broadcast acknowledged): 0.2% at leave; 0.2%" at screen 0.01, screen 0.0768 left textcolor "#444444"
set label "at crash." at screen 0.01, screen 0.0341 left textcolor "#444444"
plot \
  "plot-time.dat" index 0 using ($2/2):($1-0.3):($2/2):(0.09) with boxxyerror linecolor "#0072B2" title "DST, broadcast plain" at screen 0.0792, screen 0.4183, \
  "" index 0 using ($2-$3):($1-0.3):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle, \
  "plot-time.dat" index 1 using ($2/2):($1-0.1):($2/2):(0.09) with boxxyerror linecolor "#D55E00" title "DST, broadcast acknowledged" at screen 0.0792, screen 0.3756, \
  "" index 1 using ($2-$3):($1-0.1):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle, \
  "plot-time.dat" index 2 using ($2/2):($1+0.1):($2/2):(0.09) with boxxyerror linecolor "#009E73" title "Chord, broadcast plain" at screen 0.5792, screen 0.4183, \
  "" index 2 using ($2-$3):($1+0.1):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle, \
  "plot-time.dat" index 3 using ($2/2):($1+0.3):($2/2):(0.09) with boxxyerror linecolor "#CC79A7" title "Chord, broadcast acknowledged" at screen 0.5792, screen 0.3756, \
  "" index 3 using ($2-$3):($1+0.3):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle
