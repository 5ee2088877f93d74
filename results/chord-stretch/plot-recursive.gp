# Redraw with: gnuplot plot-recursive.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,462
set output "plot-recursive.svg"
set lmargin at screen 0.0726
set rmargin at screen 0.9547
set bmargin at screen 0.2364
set tmargin at screen 0.9091
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Median stretch of a recursive lookup, in a ring of 65,536" at screen 0.5, screen 0.9636 center
set label "Nodes that a hop chooses among (--samples)" at graph 0.5, screen 0.1409 center
set label "Stretch per lookup, median" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [0.8695652174:18.4]
set xtics ("" 0.9 1, "1" 1 0, "2" 2 0, "" 3 1, "" 4 1, "5" 5 0, "" 6 1, "" 7 1, "" 8 1, "" 9 1, "10" 10 0)
set yrange [0:5.412023375]
set ytics ("0" 0 0, "1" 1 0, "2" 2 0, "3" 3 0, "4" 4 0, "5" 5 0)
plot \
  "plot-recursive.dat" index 0 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 7 linecolor "#0072B2" title "250 stubs" at screen 0.0792, screen 0.0818, \
  "" index 0 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#0072B2" notitle, \
  "plot-recursive.dat" index 1 using 1:2 with linespoints linewidth 1.5 pointsize 1.19 pointtype 5 linecolor "#D55E00" title "8 stubs" at screen 0.0792, screen 0.0364, \
  "" index 1 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#D55E00" notitle, \
  "plot-recursive.dat" index 2 using 1:2 with linespoints dashtype 2 linewidth 1 pointsize 1.05 pointtype 8 linecolor "#009E73" title "published (Stoica et al. 2003)" at screen 0.5792, screen 0.0818
