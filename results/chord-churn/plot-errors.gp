# Redraw with: gnuplot plot-errors.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,462
set output "plot-errors.svg"
set lmargin at screen 0.0839
set rmargin at screen 0.9547
set bmargin at screen 0.2364
set tmargin at screen 0.9091
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Lookups that failed or named the wrong owner" at screen 0.5, screen 0.9636 center
set label "Joins, and departures, per second" at graph 0.5, screen 0.1409 center
set label "Lookups per 10,000" at screen 0.0180, graph 0.5 center rotate by 90
set xrange [0:0.412]
set xtics ("0" 0 0, "0.05" 0.05 0, "0.1" 0.1 0, "0.15" 0.15 0, "0.2" 0.2 0, "0.25" 0.25 0, "0.3" 0.3 0, "0.35" 0.35 0, "0.4" 0.4 0)
set yrange [0:16.48]
set ytics ("0" 0 0, "2" 2 0, "4" 4 0, "6" 6 0, "8" 8 0, "10" 10 0, "12" 12 0, "14" 14 0, "16" 16 0)
plot \
  "plot-errors.dat" index 0 using 1:2 with linespoints linewidth 1.5 pointsize 2.17 pointtype 7 linecolor "#0072B2" title "paper" at screen 0.0792, screen 0.0818, \
  "" index 0 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#0072B2" notitle, \
  "plot-errors.dat" index 1 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 5 linecolor "#D55E00" title "paper, with a cache" at screen 0.0792, screen 0.0364, \
  "" index 1 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#D55E00" notitle, \
  "plot-errors.dat" index 2 using 1:2 with linespoints linewidth 1.5 pointsize 1.19 pointtype 9 linecolor "#009E73" title "full" at screen 0.5792, screen 0.0818, \
  "plot-errors.dat" index 3 using 1:2 with linespoints dashtype 2 linewidth 1 pointsize 1.05 pointtype 12 linecolor "#CC79A7" title "published (Stoica et al. 2003)" at screen 0.5792, screen 0.0364
