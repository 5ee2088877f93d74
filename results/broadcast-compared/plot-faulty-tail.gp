# Redraw with: gnuplot plot-faulty-tail.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,1029
set output "plot-faulty-tail.svg"
set lmargin at screen 0.3782
set rmargin at screen 0.9547
set bmargin at screen 0.2898
set tmargin at screen 0.9592
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "99th percentile of the delay under loss and churn" at screen 0.5, screen 0.9837 center
set label "99th percentile of the delay to those reached (simulated" at graph 0.5, screen 0.2469 center
set label "s)" at graph 0.5, screen 0.2265 center
set label "Case" at screen 0.0180, graph 0.5 center rotate by 90
set xrange [0:14.10928919]
set xtics ("0" 0 0, "2" 2 0, "4" 4 0, "6" 6 0, "8" 8 0, "10" 10 0, "12" 12 0, "14" 14 0)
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
set label "10% missed" at graph 0.1278, graph 0.9500 center front textcolor "#000000"
set label "5.2% missed" at graph 0.1371, graph 0.9250 center front textcolor "#000000"
set label "15% missed" at graph 0.1271, graph 0.9000 center front textcolor "#000000"
set label "9.7% missed" at graph 0.1318, graph 0.8250 center front textcolor "#000000"
set label "4.6% missed" at graph 0.1307, graph 0.8000 center front textcolor "#000000"
set label "14% missed" at graph 0.1212, graph 0.7750 center front textcolor "#000000"
set label "0.3% missed" at graph 0.7538, graph 0.7000 center front textcolor "#000000"
set label "0.3% missed" at graph 0.8867, graph 0.6500 center front textcolor "#000000"
set label "0.7% missed" at graph 0.8008, graph 0.5750 center front textcolor "#000000"
set label "0.4% missed" at graph 0.7546, graph 0.5250 center front textcolor "#000000"
set label "15% missed" at graph 0.1314, graph 0.3250 center front textcolor "#000000"
set label "9.6% missed" at graph 0.1401, graph 0.3000 center front textcolor "#000000"
set label "23% missed" at graph 0.1304, graph 0.2750 center front textcolor "#000000"
set label "1.6% missed" at graph 0.2994, graph 0.2000 center front textcolor "#000000"
set label "1.5% missed" at graph 0.9362, graph 0.1500 center front textcolor "#000000"
set label "8.2% missed" at graph 0.1427, graph 0.0750 center front textcolor "#000000"
set label "8.5% missed" at graph 0.1416, graph 0.0500 center front textcolor "#000000"
set label "14% missed" at graph 0.1320, graph 0.0250 center front textcolor "#000000"
set label "Members that the broadcasts missed (loss 0, churn 0.3): 10% at DST, 20 kB; 9.7% at DST" at screen 0.01, screen 0.1592 left textcolor "#444444"
set label "near, 20 kB; 0.3% at DST acknowledged, 20 kB; 0.7% at DST near acknowledged, 20 kB; 15%" at screen 0.01, screen 0.1388 left textcolor "#444444"
set label "at Chord, 20 kB; 1.6% at Chord acknowledged, 20 kB; 8.2% at Kademlia, 20 kB." at screen 0.01, screen 0.1184 left textcolor "#444444"
set label "Members that the broadcasts missed (loss 0.02, churn 0): 5.2% at DST, 20 kB; 4.6% at" at screen 0.01, screen 0.0980 left textcolor "#444444"
set label "DST near, 20 kB; 9.6% at Chord, 20 kB; 8.5% at Kademlia, 20 kB." at screen 0.01, screen 0.0776 left textcolor "#444444"
set label "Members that the broadcasts missed (loss 0.02, churn 0.3): 15% at DST, 20 kB; 14% at" at screen 0.01, screen 0.0571 left textcolor "#444444"
set label "DST near, 20 kB; 0.3% at DST acknowledged, 20 kB; 0.4% at DST near acknowledged, 20 kB;" at screen 0.01, screen 0.0367 left textcolor "#444444"
set label "23% at Chord, 20 kB; 1.5% at Chord acknowledged, 20 kB; 14% at Kademlia, 20 kB." at screen 0.01, screen 0.0163 left textcolor "#444444"
plot \
  "plot-faulty-tail.dat" index 0 using ($2/2):($1-0.3):($2/2):(0.09) with boxxyerror linecolor "#0072B2" title "loss 0, churn 0" at screen 0.0792, screen 0.2000, \
  "" index 0 using ($2-$3):($1-0.3):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle, \
  "plot-faulty-tail.dat" index 1 using ($2/2):($1-0.1):($2/2):(0.09) with boxxyerror linecolor "#D55E00" title "loss 0, churn 0.3" at screen 0.0792, screen 0.1796, \
  "" index 1 using ($2-$3):($1-0.1):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle, \
  "plot-faulty-tail.dat" index 2 using ($2/2):($1+0.1):($2/2):(0.09) with boxxyerror linecolor "#009E73" title "loss 0.02, churn 0" at screen 0.4125, screen 0.2000, \
  "" index 2 using ($2-$3):($1+0.1):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle, \
  "plot-faulty-tail.dat" index 3 using ($2/2):($1+0.3):($2/2):(0.09) with boxxyerror linecolor "#CC79A7" title "loss 0.02, churn 0.3" at screen 0.4125, screen 0.1796, \
  "" index 3 using ($2-$3):($1+0.3):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle
