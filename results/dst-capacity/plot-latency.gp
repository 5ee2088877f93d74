# Redraw with: gnuplot plot-latency.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,420
set output "plot-latency.svg"
set lmargin at screen 0.0953
set rmargin at screen 0.9547
set bmargin at screen 0.1600
set tmargin at screen 0.9000
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
unset key
set label "Capacity of 1,000 nodes, by the latency of a host\047s link" at screen 0.5, screen 0.9600 center
set label "Latency of a link (ms)" at graph 0.5, screen 0.0550 center
set label "Joins a second" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [0.04347826087:11.5]
set xtics ("0.05" 0.05 0, "" 0.06 1, "" 0.07 1, "" 0.08 1, "" 0.09 1, "0.1" 0.1 0, "0.2" 0.2 0, "" 0.3 1, "" 0.4 1, "0.5" 0.5 0, "" 0.6 1, "" 0.7 1, "" 0.8 1, "" 0.9 1, "1" 1 0, "2" 2 0, "" 3 1, "" 4 1, "5" 5 0, "" 6 1, "" 7 1, "" 8 1, "" 9 1, "10" 10 0)
set logscale y
set yrange [0.8723708678:281.0475864]
set ytics ("" 0.9 1, "1" 1 0, "2" 2 0, "" 3 1, "" 4 1, "5" 5 0, "" 6 1, "" 7 1, "" 8 1, "" 9 1, "10" 10 0, "20" 20 0, "" 30 1, "" 40 1, "50" 50 0, "" 60 1, "" 70 1, "" 80 1, "" 90 1, "100" 100 0, "200" 200 0)
plot \
  "plot-latency.dat" index 0 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 7 linecolor "#0072B2" notitle, \
  "" index 0 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#0072B2" notitle
