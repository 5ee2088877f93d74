# Redraw with: gnuplot plot-tail.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,215
set output "plot-tail.svg"
set lmargin at screen 0.1971
set rmargin at screen 0.9547
set bmargin at screen 0.4102
set tmargin at screen 0.8047
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "The 99th percentile of hosts, with 500,000 keys on 10,000 hosts of one node" at screen 0.5, screen 0.9219 center
set label "Keys per host over the mean, 99th percentile" at graph 0.5, screen 0.2051 center
set label "Case" at screen 0.0180, graph 0.5 center rotate by 90
set xrange [0:4.856243551]
set xtics ("0" 0 0, "0.5" 0.5 0, "1" 1 0, "1.5" 1.5 0, "2" 2 0, "2.5" 2.5 0, "3" 3 0, "3.5" 3.5 0, "4" 4 0, "4.5" 4.5 0)
set label "10,000 hosts" at graph 0, first 0 right offset -1,0
unset ytics
set yrange [0.5:-0.5]
plot \
  "plot-tail.dat" index 0 using ($2/2):($1-0.2):($2/2):(0.18) with boxxyerror linecolor "#0072B2" title "ringtree" at screen 0.0792, screen 0.0781, \
  "" index 0 using ($2-$3):($1-0.2):($3>0 ? 2*$3 : NaN):(0) with vectors heads size screen 0.005,90 fixed linecolor "#000000" notitle, \
  "plot-tail.dat" index 1 using ($2/2):($1+0.2):($2/2):(0.18) with boxxyerror fill empty linecolor "#D55E00" title "published (Stoica et al. 2003)" at screen 0.5792, screen 0.0781
