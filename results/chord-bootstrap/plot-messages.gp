# Redraw with: gnuplot plot-messages.gp
set encoding utf8
set terminal svg size 760,524 dynamic noenhanced font "sans-serif,13" background "white"
set output "plot-messages.svg"
set border 3
set tics nomirror out scale 0.6,0.3
set rmargin 5
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set style fill solid
set pointintervalbox 1e-6
set bmargin at screen 0.3206
set key at screen 0.04, screen 0.1603 top left vertical Left reverse maxrows 4
set title "Messages of a distributed bootstrap, against N log N"
set xlabel "Overlay size N (nodes)"
set ylabel "Messages"
set logscale x
set xrange [13.91304348:4710.4]
set xtics ("10" 10 0, "20" 20 0, "" 30 1, "" 40 1, "50" 50 0, "" 60 1, "" 70 1, "" 80 1, "" 90 1, "100" 100 0, "200" 200 0, "" 300 1, "" 400 1, "500" 500 0, "" 600 1, "" 700 1, "" 800 1, "" 900 1, "1,000" 1000 0, "2,000" 2000 0, "" 3000 1, "" 4000 1, "5,000" 5000 0, "" 6000 1, "" 7000 1, "" 8000 1, "" 9000 1, "10,000" 10000 0, "20,000" 20000 0, "" 30000 1, "" 40000 1, "50,000" 50000 0, "" 60000 1, "" 70000 1, "" 80000 1, "" 90000 1)
set logscale y
set yrange [142.4974133:218053.6715]
set ytics ("100" 100 0, "200" 200 0, "" 300 1, "" 400 1, "500" 500 0, "" 600 1, "" 700 1, "" 800 1, "" 900 1, "1,000" 1000 0, "2,000" 2000 0, "" 3000 1, "" 4000 1, "5,000" 5000 0, "" 6000 1, "" 7000 1, "" 8000 1, "" 9000 1, "10,000" 10000 0, "20,000" 20000 0, "" 30000 1, "" 40000 1, "50,000" 50000 0, "" 60000 1, "" 70000 1, "" 80000 1, "" 90000 1, "100,000" 100000 0, "200,000" 200000 0, "" 300000 1, "" 400000 1, "500,000" 500000 0, "" 600000 1, "" 700000 1, "" 800000 1, "" 900000 1, "1,000,000" 1e+06 0, "2,000,000" 2e+06 0, "" 3e+06 1, "" 4e+06 1, "5,000,000" 5e+06 0, "" 6e+06 1, "" 7e+06 1, "" 8e+06 1, "" 9e+06 1)
plot \
  "plot-messages.dat" index 0 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 7 linecolor "#0072B2" title "bootstrap leader", \
  "" index 0 using 1:2:($2>$3 ? $2-$3 : $2/1e9):($2+$3) with yerrorbars linecolor "#0072B2" pointtype -1 notitle, \
  "plot-messages.dat" index 1 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 5 linecolor "#D55E00" title "bootstrap circulate", \
  "" index 1 using 1:2:($2>$3 ? $2-$3 : $2/1e9):($2+$3) with yerrorbars linecolor "#D55E00" pointtype -1 notitle, \
  "plot-messages.dat" index 2 using 1:2 with lines dashtype 3 linewidth 1.5 linecolor "#0072B2" title "bootstrap leader, fitted: 3.26 N log2 N", \
  "plot-messages.dat" index 3 using 1:2 with lines dashtype 3 linewidth 1.5 linecolor "#D55E00" title "bootstrap circulate, fitted: 3.27 N log2 N"
