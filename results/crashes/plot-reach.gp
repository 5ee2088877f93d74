# Redraw with: gnuplot plot-reach.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,462
set output "plot-reach.svg"
set lmargin at screen 0.0953
set rmargin at screen 0.9547
set bmargin at screen 0.2364
set tmargin at screen 0.9091
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Reach of the broadcasts of the next 30 s" at screen 0.5, screen 0.9636 center
set label "Nodes that crash, of 1,000" at graph 0.5, screen 0.1409 center
set label "Members reached: broadcast (%)" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [0.8695652174:575]
set xtics ("" 0.9 1, "1" 1 0, "2" 2 0, "" 3 1, "" 4 1, "5" 5 0, "" 6 1, "" 7 1, "" 8 1, "" 9 1, "10" 10 0, "20" 20 0, "" 30 1, "" 40 1, "50" 50 0, "" 60 1, "" 70 1, "" 80 1, "" 90 1, "100" 100 0, "200" 200 0, "" 300 1, "" 400 1, "500" 500 0)
set yrange [0:103.0425035]
set ytics ("0" 0 0, "20" 20 0, "40" 40 0, "60" 60 0, "80" 80 0, "100" 100 0)
plot \
  "plot-reach.dat" index 0 using 1:2 with linespoints linewidth 4 pointsize 2.17 pointtype 7 linecolor "#0072B2" title "DST, broadcast plain" at screen 0.0792, screen 0.0818, \
  "" index 0 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#0072B2" notitle, \
  "plot-reach.dat" index 1 using 1:2 with linespoints linewidth 4 pointsize 1.68 pointtype 5 linecolor "#D55E00" title "DST, broadcast acknowledged" at screen 0.0792, screen 0.0364, \
  "" index 1 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#D55E00" notitle, \
  "plot-reach.dat" index 2 using 1:2 with linespoints linewidth 1.5 pointsize 1.19 pointtype 9 linecolor "#009E73" title "Chord, broadcast plain" at screen 0.5792, screen 0.0818, \
  "" index 2 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#009E73" notitle, \
  "plot-reach.dat" index 3 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 13 linecolor "#CC79A7" title "Chord, broadcast acknowledged" at screen 0.5792, screen 0.0364
