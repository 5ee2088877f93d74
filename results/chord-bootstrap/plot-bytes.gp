# Redraw with: gnuplot plot-bytes.gp
set encoding utf8
set terminal svg size 760,461 dynamic noenhanced font "sans-serif,13" background "white"
set output "plot-bytes.svg"
set border 3
set tics nomirror out scale 0.6,0.3
set rmargin 5
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set style fill solid
set pointintervalbox 1e-6
set bmargin at screen 0.2278
set key at screen 0.04, screen 0.0456 top left vertical Left reverse maxrows 1
set title "Bytes of a distributed bootstrap"
set xlabel "Overlay size N (nodes)"
set ylabel "Traffic in the run (bytes)"
set logscale x
set xrange [13.91304348:4710.4]
set xtics ("10" 10 0, "20" 20 0, "" 30 1, "" 40 1, "50" 50 0, "" 60 1, "" 70 1, "" 80 1, "" 90 1, "100" 100 0, "200" 200 0, "" 300 1, "" 400 1, "500" 500 0, "" 600 1, "" 700 1, "" 800 1, "" 900 1, "1,000" 1000 0, "2,000" 2000 0, "" 3000 1, "" 4000 1, "5,000" 5000 0, "" 6000 1, "" 7000 1, "" 8000 1, "" 9000 1, "10,000" 10000 0, "20,000" 20000 0, "" 30000 1, "" 40000 1, "50,000" 50000 0, "" 60000 1, "" 70000 1, "" 80000 1, "" 90000 1)
set logscale y
set yrange [7186.650887:274073602.6]
set ytics ("1,000" 1000 0, "" 2000 1, "" 3000 1, "" 4000 1, "" 5000 1, "" 6000 1, "" 7000 1, "" 8000 1, "" 9000 1, "10,000" 10000 0, "" 20000 1, "" 30000 1, "" 40000 1, "" 50000 1, "" 60000 1, "" 70000 1, "" 80000 1, "" 90000 1, "100,000" 100000 0, "" 200000 1, "" 300000 1, "" 400000 1, "" 500000 1, "" 600000 1, "" 700000 1, "" 800000 1, "" 900000 1, "1,000,000" 1e+06 0, "" 2e+06 1, "" 3e+06 1, "" 4e+06 1, "" 5e+06 1, "" 6e+06 1, "" 7e+06 1, "" 8e+06 1, "" 9e+06 1, "10,000,000" 1e+07 0, "" 2e+07 1, "" 3e+07 1, "" 4e+07 1, "" 5e+07 1, "" 6e+07 1, "" 7e+07 1, "" 8e+07 1, "" 9e+07 1, "100,000,000" 1e+08 0, "" 2e+08 1, "" 3e+08 1, "" 4e+08 1, "" 5e+08 1, "" 6e+08 1, "" 7e+08 1, "" 8e+08 1, "" 9e+08 1, "1,000,000,000" 1e+09 0, "" 2e+09 1, "" 3e+09 1, "" 4e+09 1, "" 5e+09 1, "" 6e+09 1, "" 7e+09 1, "" 8e+09 1, "" 9e+09 1)
plot \
  "plot-bytes.dat" index 0 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 7 linecolor "#0072B2" title "bootstrap leader", \
  "" index 0 using 1:2:($2>$3 ? $2-$3 : $2/1e9):($2+$3) with yerrorbars linecolor "#0072B2" pointtype -1 notitle, \
  "plot-bytes.dat" index 1 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 5 linecolor "#D55E00" title "bootstrap circulate", \
  "" index 1 using 1:2:($2>$3 ? $2-$3 : $2/1e9):($2+$3) with yerrorbars linecolor "#D55E00" pointtype -1 notitle
