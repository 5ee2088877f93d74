# Redraw with: gnuplot plot-costliest-join.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,462
set output "plot-costliest-join.svg"
set lmargin at screen 0.1292
set rmargin at screen 0.9547
set bmargin at screen 0.2364
set tmargin at screen 0.9091
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "The costliest join, on the thesis\047s deployment" at screen 0.5, screen 0.9636 center
set label "Overlay size N (nodes)" at graph 0.5, screen 0.1409 center
set label "Messages of the costliest join" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [8.695652174:4600]
set xtics ("" 9 1, "10" 10 0, "20" 20 0, "" 30 1, "" 40 1, "50" 50 0, "" 60 1, "" 70 1, "" 80 1, "" 90 1, "100" 100 0, "200" 200 0, "" 300 1, "" 400 1, "500" 500 0, "" 600 1, "" 700 1, "" 800 1, "" 900 1, "1,000" 1000 0, "2,000" 2000 0, "" 3000 1, "" 4000 1)
set logscale y
set yrange [38.26086957:48182.7]
set ytics ("" 40 1, "" 50 1, "" 60 1, "" 70 1, "" 80 1, "" 90 1, "100" 100 0, "" 200 1, "300" 300 0, "" 400 1, "" 500 1, "" 600 1, "" 700 1, "" 800 1, "" 900 1, "1,000" 1000 0, "" 2000 1, "3,000" 3000 0, "" 4000 1, "" 5000 1, "" 6000 1, "" 7000 1, "" 8000 1, "" 9000 1, "10,000" 10000 0, "" 20000 1, "30,000" 30000 0, "" 40000 1)
plot \
  "plot-costliest-join.dat" index 0 using 1:2 with linespoints linewidth 1.5 pointsize 1.19 pointtype 7 linecolor "#0072B2" title "protocol dst-thesis" at screen 0.0792, screen 0.0818, \
  "plot-costliest-join.dat" index 1 using 1:2 with linespoints linewidth 1.5 pointsize 0.7 pointtype 5 linecolor "#D55E00" title "protocol dst" at screen 0.0792, screen 0.0364, \
  "plot-costliest-join.dat" index 2 using 1:2 with linespoints dashtype 2 linewidth 1 pointsize 1.05 pointtype 8 linecolor "#009E73" title "published (Enderlin 2012)" at screen 0.5792, screen 0.0818
