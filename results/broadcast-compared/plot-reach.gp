# Redraw with: gnuplot plot-reach.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,773
set output "plot-reach.svg"
set lmargin at screen 0.3782
set rmargin at screen 0.9547
set bmargin at screen 0.1413
set tmargin at screen 0.9457
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Members reached under loss and churn" at screen 0.5, screen 0.9783 center
set label "Members reached, authors apart (%)" at graph 0.5, screen 0.0842 center
set label "Case" at screen 0.0180, graph 0.5 center rotate by 90
set xrange [0:103.9049589]
set xtics ("0" 0 0, "10" 10 0, "20" 20 0, "30" 30 0, "40" 40 0, "50" 50 0, "60" 60 0, "70" 70 0, "80" 80 0, "90" 90 0, "100" 100 0)
set label "DST, 20 kB" at graph 0, first 0 right offset -1,0
set label "DST near, 20 kB" at graph 0, first 1 right offset -1,0
set label "DST acknowledged, 20 kB" at graph 0, first 2 right offset -1,0
set label "DST near acknowledged, 20 kB" at graph 0, first 3 right offset -1,0
set label "GossipSub, 20 kB" at graph 0, first 4 right offset -1,0
set label "Chord, 20 kB" at graph 0, first 5 right offset -1,0
set label "Chord acknowledged, 20 kB" at graph 0, first 6 right offset -1,0
set label "Kademlia, 20 kB" at graph 0, first 7 right offset -1,0
unset ytics
set yrange [7.5:-0.5]
plot \
  "plot-reach.dat" index 0 using ($2/2):($1-0.3):($2/2):(0.09) with boxxyerror linecolor "#0072B2" title "loss 0, churn 0" at screen 0.0792, screen 0.0489, \
  "plot-reach.dat" index 1 using ($2/2):($1-0.1):($2/2):(0.09) with boxxyerror linecolor "#D55E00" title "loss 0, churn 0.3" at screen 0.0792, screen 0.0217, \
  "" index 1 using ($2-$3):($1-0.1):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle, \
  "plot-reach.dat" index 2 using ($2/2):($1+0.1):($2/2):(0.09) with boxxyerror linecolor "#009E73" title "loss 0.02, churn 0" at screen 0.4125, screen 0.0489, \
  "" index 2 using ($2-$3):($1+0.1):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle, \
  "plot-reach.dat" index 3 using ($2/2):($1+0.3):($2/2):(0.09) with boxxyerror linecolor "#CC79A7" title "loss 0.02, churn 0.3" at screen 0.4125, screen 0.0217, \
  "" index 3 using ($2-$3):($1+0.3):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle
