# Redraw with: gnuplot plot-messages.gp
set encoding utf8
set terminal svg dynamic font "sans-serif,13" noenhanced background "white" size 760,331
set output "plot-messages.svg"
set lmargin at screen 0.1066
set rmargin at screen 0.9547
set bmargin at screen 0.3299
set tmargin at screen 0.8731
set border 3
set tics nomirror out scale 0.6,0.3
set style fill solid
set grid xtics linetype 1 linecolor "#e4e4e4"
set key Left reverse samplen 3
set label "Messages to build a DST of 50,000 nodes" at screen 0.5, screen 0.9492 center
set label "Messages in the window" at graph 0.5, screen 0.1967 center
set label "Bounds" at screen 0.0180, graph 0.5 center rotate by 90
set xrange [0:46131253.75]
set xtics ("0" 0 0, "5 M" 5000000 0, "10 M" 10000000 0, "15 M" 15000000 0, "20 M" 20000000 0, "25 M" 25000000 0, "30 M" 30000000 0, "35 M" 35000000 0, "40 M" 40000000 0, "45 M" 45000000 0)
set label "2,4" at graph 0, first 0 right offset -1,0
set label "3,6" at graph 0, first 1 right offset -1,0
set label "5,10" at graph 0, first 2 right offset -1,0
unset ytics
set yrange [2.5:-0.5]
plot \
  "plot-messages.dat" index 0 using ($2/2):($1-0.266667):($2/2):(0.12) with boxxyerror linecolor "#0072B2" title "dst-thesis" at screen 0.0792, screen 0.1142, \
  "plot-messages.dat" index 1 using ($2/2):($1+0):($2/2):(0.12) with boxxyerror linecolor "#D55E00" title "dst" at screen 0.0792, screen 0.0508, \
  "plot-messages.dat" index 2 using ($2/2):($1+0.266667):($2/2):(0.12) with boxxyerror fill empty linecolor "#009E73" title "published (Enderlin, later runs)" at screen 0.5792, screen 0.1142
