# Redraw with: gnuplot plot-virtual.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,504
set output "plot-virtual.svg"
set lmargin at screen 0.0726
set rmargin at screen 0.9547
set bmargin at screen 0.3000
set tmargin at screen 0.9167
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Keys per host, with 1 to 20 nodes on each of 1,000 hosts" at screen 0.5, screen 0.9667 center
set label "Nodes on the 1,000 hosts" at graph 0.5, screen 0.2125 center
set label "Keys per host, over the mean" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [869.5652174:23000]
set xtics ("" 900 1, "1,000" 1000 0, "2,000" 2000 0, "" 3000 1, "" 4000 1, "5,000" 5000 0, "" 6000 1, "" 7000 1, "" 8000 1, "" 9000 1, "10,000" 10000 0, "20,000" 20000 0)
set yrange [0:5.149817701]
set ytics ("0" 0 0, "1" 1 0, "2" 2 0, "3" 3 0, "4" 4 0, "5" 5 0)
plot \
  "plot-virtual.dat" index 0 using 1:2 with linespoints linewidth 4 pointsize 1.19 pointtype 7 linecolor "#0072B2" title "Keys per host over the mean, 1st percentile" at screen 0.0792, screen 0.1583, \
  "" index 0 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#0072B2" notitle, \
  "plot-virtual.dat" index 1 using 1:2 with linespoints linewidth 1.5 pointsize 1.19 pointtype 5 linecolor "#D55E00" title "Keys per host over the mean, 99th percentile" at screen 0.0792, screen 0.1167, \
  "" index 1 using 1:(low=($2>$3 ? $2-$3 : $2/1e9)):(0):($3>0 ? $2+$3-low : NaN) with vectors heads size screen 0.005,90 fixed linecolor "#D55E00" notitle, \
  "plot-virtual.dat" index 2 using 1:2 with linespoints dashtype 2 linewidth 1 pointsize 1.05 pointtype 4 linecolor "#D55E00" title "Keys per host over the mean, 99th percentile, published (Stoica et al. 2003)" at screen 0.0792, screen 0.0750, \
  "plot-virtual.dat" index 3 using 1:2 with linespoints dashtype 2 linewidth 1 pointsize 1.05 pointtype 6 linecolor "#0072B2" title "Keys per host over the mean, 1st percentile, published (Stoica et al. 2003)" at screen 0.0792, screen 0.0333
