# Redraw with: gnuplot plot-his-messages.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,462
set output "plot-his-messages.svg"
set lmargin at screen 0.1179
set rmargin at screen 0.9547
set bmargin at screen 0.2364
set tmargin at screen 0.9091
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Messages to build a DST, on the thesis\047s deployment" at screen 0.5, screen 0.9636 center
set label "Overlay size N (nodes)" at graph 0.5, screen 0.1409 center
set label "Messages in the window" at screen 0.0180, graph 0.5 center rotate by 90
set xrange [0:4120]
set xtics ("0" 0 0, "500" 500 0, "1,000" 1000 0, "1,500" 1500 0, "2,000" 2000 0, "2,500" 2500 0, "3,000" 3000 0, "3,500" 3500 0, "4,000" 4000 0)
set yrange [0:1212456.26]
set ytics ("0" 0 0, "200 k" 200000 0, "400 k" 400000 0, "600 k" 600000 0, "800 k" 800000 0, "1 M" 1000000 0, "1.2 M" 1200000 0)
plot \
  "plot-his-messages.dat" index 0 using 1:2 with linespoints linewidth 4 pointsize 1.68 pointtype 7 linecolor "#0072B2" title "protocol dst-thesis" at screen 0.0792, screen 0.0818, \
  "plot-his-messages.dat" index 1 using 1:2 with linespoints linewidth 1.5 pointsize 1.19 pointtype 5 linecolor "#D55E00" title "protocol dst" at screen 0.0792, screen 0.0364, \
  "plot-his-messages.dat" index 2 using 1:2 with linespoints dashtype 2 linewidth 1 pointsize 1.05 pointtype 8 linecolor "#009E73" title "published (Enderlin 2012)" at screen 0.5792, screen 0.0818
