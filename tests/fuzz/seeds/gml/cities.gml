# The way from Paris to Nice is shorter through Lyon and Marseille than through Brest.
Creator "by hand"
graph [
  node [ id 0 label "Paris" Latitude 48.85 Longitude 2.35 graphics [ x 1 y 2 ] ]
  node [ id 1 label "Lyon" Latitude 45.75 Longitude 4.85 ]
  node [ id 2 label "Marseille" Latitude 43.3 Longitude 5.38 ]
  node [ id 3 label "Nice &amp; C&#244;te" Latitude 43.7 Longitude 7.27 ]
  node [ id 4 label "Brest" Latitude 48.4 Longitude -4.48 ]
  edge [ source 0 target 1 LinkSpeedRaw 10000000000.0 ]
  edge [ source 2 target 1 LinkSpeed "2.5" LinkSpeedUnits "G" ]
  edge [ source 2 target 3 LinkSpeedRaw 155000000.0 ]
  edge [ source 0 target 4 LinkSpeedRaw 1e9 ]
  edge [ source 4 target 3 LinkSpeedRaw 1e9 ]
]
