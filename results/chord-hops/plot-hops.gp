# Redraw with: gnuplot plot-hops.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,483
set output "plot-hops.svg"
set lmargin at screen 0.0726
set rmargin at screen 0.9547
set bmargin at screen 0.2696
set tmargin at screen 0.9130
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Hops of a Chord lookup" at screen 0.5, screen 0.9652 center
set label "Overlay size N (nodes)" at graph 0.5, screen 0.1783 center
set label "Mean hops per lookup" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [13.91304348:18841.6]
set xtics ("20" 20 0, "" 30 1, "" 40 1, "50" 50 0, "" 60 1, "" 70 1, "" 80 1, "" 90 1, "100" 100 0, "200" 200 0, "" 300 1, "" 400 1, "500" 500 0, "" 600 1, "" 700 1, "" 800 1, "" 900 1, "1,000" 1000 0, "2,000" 2000 0, "" 3000 1, "" 4000 1, "5,000" 5000 0, "" 6000 1, "" 7000 1, "" 8000 1, "" 9000 1, "10,000" 10000 0)
set yrange [0:7.153045227]
set ytics ("0" 0 0, "1" 1 0, "2" 2 0, "3" 3 0, "4" 4 0, "5" 5 0, "6" 6 0, "7" 7 0)
plot \
  "plot-hops.dat" index 0 using 1:2 with linespoints linewidth 1.5 pointsize 1.19 pointtype 7 linecolor "#0072B2" title "ringtree" at screen 0.0792, screen 0.1217, \
  "" index 0 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#0072B2" notitle, \
  "plot-hops.dat" index 1 using 1:2 with linespoints dashtype 2 linewidth 1 pointsize 1.05 pointtype 4 linecolor "#D55E00" title "published (Stoica et al. 2003)" at screen 0.0792, screen 0.0783, \
  "plot-hops.dat" index 2 using 1:2 with lines dashtype 3 linewidth 1.5 linecolor "#0072B2" title "ringtree, fitted: 0.518 log2 N - 0.337 (residual 0.5%)" at screen 0.0792, screen 0.0348
