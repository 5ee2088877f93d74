# Redraw with: gnuplot plot-reach.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,366
set output "plot-reach.svg"
set lmargin at screen 0.1455
set rmargin at screen 0.9547
set bmargin at screen 0.4131
set tmargin at screen 0.8852
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Members that a broadcast misses" at screen 0.5, screen 0.9541 center
set label "Mean members missed per broadcast" at graph 0.5, screen 0.2926 center
set label "What a peer does when it" at screen 0.0180, graph 0.5 center rotate by 90
set label "goes offline" at screen 0.0456, graph 0.5 center rotate by 90
set xrange [0:19.02250881]
set xtics ("0" 0 0, "2" 2 0, "4" 4 0, "6" 6 0, "8" 8 0, "10" 10 0, "12" 12 0, "14" 14 0, "16" 16 0, "18" 18 0)
set label "leave" at graph 0, first 0 right offset -1,0
set label "crash" at graph 0, first 1 right offset -1,0
unset ytics
set yrange [1.5:-0.5]
set label "1.0% failed" at graph 0.3815, graph 0.4000 center front textcolor "#000000"
set label "1.0% failed" at graph 0.1953, graph 0.3000 center front textcolor "#000000"
set label "Left out, operations that failed (DST, broadcast plain): 1.0% at crash." at screen 0.01, screen 0.1033 left textcolor "#444444"
set label "Left out, operations that failed (DST, broadcast acknowledged): 1.0% at crash." at screen 0.01, screen 0.0459 left textcolor "#444444"
plot \
  "plot-reach.dat" index 0 using ($2/2):($1-0.3):($2/2):(0.09) with boxxyerror linecolor "#0072B2" title "DST, broadcast plain" at screen 0.0792, screen 0.2180, \
  "" index 0 using ($2-$3):($1-0.3):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle, \
  "plot-reach.dat" index 1 using ($2/2):($1-0.1):($2/2):(0.09) with boxxyerror linecolor "#D55E00" title "DST, broadcast acknowledged" at screen 0.0792, screen 0.1607, \
  "" index 1 using ($2-$3):($1-0.1):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle, \
  "plot-reach.dat" index 2 using ($2/2):($1+0.1):($2/2):(0.09) with boxxyerror linecolor "#009E73" title "Chord, broadcast plain" at screen 0.5792, screen 0.2180, \
  "" index 2 using ($2-$3):($1+0.1):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle, \
  "plot-reach.dat" index 3 using ($2/2):($1+0.3):($2/2):(0.09) with boxxyerror linecolor "#CC79A7" title "Chord, broadcast acknowledged" at screen 0.5792, screen 0.1607, \
  "" index 3 using ($2-$3):($1+0.3):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle
