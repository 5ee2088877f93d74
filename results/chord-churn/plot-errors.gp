# Redraw with: gnuplot plot-errors.gp
set encoding utf8
set terminal svg size 760,461 dynamic noenhanced font "sans-serif,13" background "white"
set output "plot-errors.svg"
set border 3
set tics nomirror out scale 0.6,0.3
set rmargin 5
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set style fill solid
set pointintervalbox 1e-6
set bmargin at screen 0.2278
set key at screen 0.04, screen 0.0456 top left vertical Left reverse maxrows 1
set title "Lookups that failed or named the wrong owner"
set xlabel "Joins, and departures, per second"
set ylabel "Lookups per 10,000"
set format x "%.10g"
set xrange [0:*]
set format y "%.10g"
set yrange [0:*]
plot \
  "plot-errors.dat" index 0 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 7 linecolor "#0072B2" title "ringtree", \
  "plot-errors.dat" index 1 using 1:2 with linespoints dashtype 2 pointtype 4 linecolor "#D55E00" title "published (Stoica et al. 2003)"
