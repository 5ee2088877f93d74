# Redraw with: gnuplot plot-messages.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,504
set output "plot-messages.svg"
set lmargin at screen 0.1405
set rmargin at screen 0.9547
set bmargin at screen 0.3000
set tmargin at screen 0.9167
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Messages of a distributed bootstrap, against N log N" at screen 0.5, screen 0.9667 center
set label "Overlay size N (nodes)" at graph 0.5, screen 0.2125 center
set label "Messages" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [13.91304348:4710.4]
set xtics ("20" 20 0, "" 30 1, "" 40 1, "50" 50 0, "" 60 1, "" 70 1, "" 80 1, "" 90 1, "100" 100 0, "200" 200 0, "" 300 1, "" 400 1, "500" 500 0, "" 600 1, "" 700 1, "" 800 1, "" 900 1, "1,000" 1000 0, "2,000" 2000 0, "" 3000 1, "" 4000 1)
set logscale y
set yrange [182.3845484:184592.2548]
set ytics ("" 200 1, "300" 300 0, "" 400 1, "" 500 1, "" 600 1, "" 700 1, "" 800 1, "" 900 1, "1,000" 1000 0, "" 2000 1, "3,000" 3000 0, "" 4000 1, "" 5000 1, "" 6000 1, "" 7000 1, "" 8000 1, "" 9000 1, "10,000" 10000 0, "" 20000 1, "30,000" 30000 0, "" 40000 1, "" 50000 1, "" 60000 1, "" 70000 1, "" 80000 1, "" 90000 1, "100,000" 100000 0)
plot \
  "plot-messages.dat" index 0 using 1:2 with linespoints linewidth 4 pointsize 1.19 pointtype 7 linecolor "#0072B2" title "bootstrap leader" at screen 0.0792, screen 0.1583, \
  "" index 0 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#0072B2" notitle, \
  "plot-messages.dat" index 1 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 5 linecolor "#D55E00" title "bootstrap circulate" at screen 0.0792, screen 0.1167, \
  "" index 1 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#D55E00" notitle, \
  "plot-messages.dat" index 2 using 1:2 with lines dashtype 3 linewidth 1.5 linecolor "#0072B2" title "bootstrap leader, fitted: 3.27 N log2 N (residual 3.4%)" at screen 0.0792, screen 0.0750, \
  "plot-messages.dat" index 3 using 1:2 with lines dashtype 3 linewidth 1.5 linecolor "#D55E00" title "bootstrap circulate, fitted: 3.27 N log2 N (residual 3.5%)" at screen 0.0792, screen 0.0333
