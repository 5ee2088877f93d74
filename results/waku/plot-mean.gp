# Redraw with: gnuplot plot-mean.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,441
set output "plot-mean.svg"
set lmargin at screen 0.0953
set rmargin at screen 0.9547
set bmargin at screen 0.2000
set tmargin at screen 0.9048
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Mean delay" at screen 0.5, screen 0.9619 center
set label "Payload (kB)" at graph 0.5, screen 0.1000 center
set label "Mean delay to those reached (simulated s)" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [8.695652174:575]
set xtics ("" 9 1, "10" 10 0, "20" 20 0, "" 30 1, "" 40 1, "50" 50 0, "" 60 1, "" 70 1, "" 80 1, "" 90 1, "100" 100 0, "200" 200 0, "" 300 1, "" 400 1, "500" 500 0)
set yrange [0:1.82001]
set ytics ("0" 0 0, "0.2" 0.2 0, "0.4" 0.4 0, "0.6" 0.6 0, "0.8" 0.8 0, "1" 1 0, "1.2" 1.2 0, "1.4" 1.4 0, "1.6" 1.6 0, "1.8" 1.8 0)
plot \
  "plot-mean.dat" index 0 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 7 linecolor "#0072B2" title "ringtree" at screen 0.0792, screen 0.0381, \
  "" index 0 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#0072B2" notitle, \
  "plot-mean.dat" index 1 using 1:2 with linespoints dashtype 2 linewidth 1 pointsize 1.05 pointtype 4 linecolor "#D55E00" title "published (Waku)" at screen 0.4125, screen 0.0381
