# Redraw with: gnuplot plot-steady.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,441
set output "plot-steady.svg"
set lmargin at screen 0.0953
set rmargin at screen 0.9547
set bmargin at screen 0.2000
set tmargin at screen 0.9048
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Time that a join takes under steady churn, among 1,000 nodes" at screen 0.5, screen 0.9619 center
set label "Arrivals a second, and as many departures" at graph 0.5, screen 0.1000 center
set label "Latency (s) per join, median" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [0.1086956522:920]
set xtics ("0.2" 0.2 0, "" 0.3 1, "" 0.4 1, "0.5" 0.5 0, "" 0.6 1, "" 0.7 1, "" 0.8 1, "" 0.9 1, "1" 1 0, "2" 2 0, "" 3 1, "" 4 1, "5" 5 0, "" 6 1, "" 7 1, "" 8 1, "" 9 1, "10" 10 0, "20" 20 0, "" 30 1, "" 40 1, "50" 50 0, "" 60 1, "" 70 1, "" 80 1, "" 90 1, "100" 100 0, "200" 200 0, "" 300 1, "" 400 1, "500" 500 0, "" 600 1, "" 700 1, "" 800 1, "" 900 1)
set logscale y
set yrange [0.01697064087:705.819344]
set ytics ("" 0.02 1, "" 0.03 1, "" 0.04 1, "" 0.05 1, "" 0.06 1, "" 0.07 1, "" 0.08 1, "" 0.09 1, "0.1" 0.1 0, "" 0.2 1, "" 0.3 1, "" 0.4 1, "" 0.5 1, "" 0.6 1, "" 0.7 1, "" 0.8 1, "" 0.9 1, "1" 1 0, "" 2 1, "" 3 1, "" 4 1, "" 5 1, "" 6 1, "" 7 1, "" 8 1, "" 9 1, "10" 10 0, "" 20 1, "" 30 1, "" 40 1, "" 50 1, "" 60 1, "" 70 1, "" 80 1, "" 90 1, "100" 100 0, "" 200 1, "" 300 1, "" 400 1, "" 500 1, "" 600 1, "" 700 1)
plot \
  "plot-steady.dat" index 0 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 7 linecolor "#0072B2" title "steady, 50 us" at screen 0.0792, screen 0.0381, \
  "" index 0 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#0072B2" notitle, \
  "plot-steady.dat" index 1 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 5 linecolor "#D55E00" title "steady, 10 ms" at screen 0.3292, screen 0.0381, \
  "" index 1 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#D55E00" notitle
