graph [
  directed 0
  node [ id 0 label "home" host_bandwidth_up "8 Mbit" host_bandwidth_down "80 Mbit" ]
  node [ id 1 label "centre" host_bandwidth_up "1 Gbit" host_bandwidth_down "1 Gbit" ]
  node [ id 2 label "far" host_bandwidth_up "1 Gibit" host_bandwidth_down "1 Gibit" ]
  edge [ source 0 target 0 latency "10 ms" packet_loss 0.0 ]
  edge [ source 1 target 1 latency "500 us" packet_loss 0.0 ]
  edge [ source 0 target 1 latency "20 ms" packet_loss 0.0 ]
  edge [ source 1 target 2 latency "0.1 s" packet_loss 0.0 ]
  edge [ source 0 target 2 latency "150 ms" packet_loss 0.0 ]
]
