# Redraw with: gnuplot plot-join.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,462
set output "plot-join.svg"
set lmargin at screen 0.0953
set rmargin at screen 0.9547
set bmargin at screen 0.2364
set tmargin at screen 0.9091
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Messages of a join" at screen 0.5, screen 0.9636 center
set label "Overlay size N (nodes)" at graph 0.5, screen 0.1409 center
set label "Mean messages per join" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [86.95652174:1150000]
set xtics ("" 90 1, "100" 100 0, "" 200 1, "300" 300 0, "" 400 1, "" 500 1, "" 600 1, "" 700 1, "" 800 1, "" 900 1, "1 k" 1000 0, "" 2000 1, "3 k" 3000 0, "" 4000 1, "" 5000 1, "" 6000 1, "" 7000 1, "" 8000 1, "" 9000 1, "10 k" 10000 0, "" 20000 1, "30 k" 30000 0, "" 40000 1, "" 50000 1, "" 60000 1, "" 70000 1, "" 80000 1, "" 90000 1, "100 k" 100000 0, "" 200000 1, "300 k" 300000 0, "" 400000 1, "" 500000 1, "" 600000 1, "" 700000 1, "" 800000 1, "" 900000 1, "1 M" 1000000 0)
set yrange [0:194.2485401]
set ytics ("0" 0 0, "50" 50 0, "100" 100 0, "150" 150 0)
plot \
  "plot-join.dat" index 0 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 7 linecolor "#0072B2" title "ringtree" at screen 0.0792, screen 0.0818, \
  "plot-join.dat" index 1 using 1:2 with lines dashtype 3 linewidth 1.5 linecolor "#0072B2" title "ringtree, fitted: 10.8 log2 N - 25.6 (residual 1.6%)" at screen 0.0792, screen 0.0364
