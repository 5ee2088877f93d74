# Redraw with: gnuplot plot-height.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,462
set output "plot-height.svg"
set lmargin at screen 0.0726
set rmargin at screen 0.9547
set bmargin at screen 0.2364
set tmargin at screen 0.9091
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics ytics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Height of the tree, on the thesis\047s deployment" at screen 0.5, screen 0.9636 center
set label "Overlay size N (nodes)" at graph 0.5, screen 0.1409 center
set label "Height (stages)" at screen 0.0180, graph 0.5 center rotate by 90
set logscale x
set xrange [8.695652174:4600]
set xtics ("" 9 1, "10" 10 0, "20" 20 0, "" 30 1, "" 40 1, "50" 50 0, "" 60 1, "" 70 1, "" 80 1, "" 90 1, "100" 100 0, "200" 200 0, "" 300 1, "" 400 1, "500" 500 0, "" 600 1, "" 700 1, "" 800 1, "" 900 1, "1,000" 1000 0, "2,000" 2000 0, "" 3000 1, "" 4000 1)
set yrange [0:7.21]
set ytics ("0" 0 0, "1" 1 0, "2" 2 0, "3" 3 0, "4" 4 0, "5" 5 0, "6" 6 0, "7" 7 0)
plot \
  "plot-height.dat" index 0 using 1:2 with linespoints linewidth 6.5 pointsize 1.68 pointtype 7 linecolor "#0072B2" title "protocol dst-thesis" at screen 0.0792, screen 0.0818, \
  "plot-height.dat" index 1 using 1:2 with linespoints linewidth 4 pointsize 1.19 pointtype 5 linecolor "#D55E00" title "protocol dst" at screen 0.0792, screen 0.0364, \
  "plot-height.dat" index 2 using 1:2 with linespoints dashtype 2 linewidth 1 pointsize 1.05 pointtype 8 linecolor "#009E73" title "published (Enderlin 2012)" at screen 0.5792, screen 0.0818
