# Redraw with: gnuplot plot-height.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,441
set output "plot-height.svg"
set lmargin at screen 0.0726
set rmargin at screen 0.9547
set bmargin at screen 0.2000
set tmargin at screen 0.9048
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Height of the tree, by bounds" at screen 0.5, screen 0.9619 center
set label "Overlay size N (nodes)" at graph 0.5, screen 0.1000 center
set label "Height (stages)" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [86.95652174:11500]
set xtics ("" 90 1, "100" 100 0, "200" 200 0, "" 300 1, "" 400 1, "500" 500 0, "" 600 1, "" 700 1, "" 800 1, "" 900 1, "1,000" 1000 0, "2,000" 2000 0, "" 3000 1, "" 4000 1, "5,000" 5000 0, "" 6000 1, "" 7000 1, "" 8000 1, "" 9000 1, "10,000" 10000 0)
set yrange [0:8.24]
set ytics ("0" 0 0, "1" 1 0, "2" 2 0, "3" 3 0, "4" 4 0, "5" 5 0, "6" 6 0, "7" 7 0, "8" 8 0)
plot \
  "plot-height.dat" index 0 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 7 linecolor "#0072B2" title "bounds 2,4" at screen 0.0792, screen 0.0381, \
  "plot-height.dat" index 1 using 1:2 with linespoints linewidth 1.5 pointsize 1.19 pointtype 5 linecolor "#D55E00" title "bounds 3,6" at screen 0.3292, screen 0.0381, \
  "plot-height.dat" index 2 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 9 linecolor "#009E73" title "bounds 5,10" at screen 0.5792, screen 0.0381
