# A made-up European backbone, from two spreadsheets. Try: routerd failures backbone
topology: backbone/links.csv
routing: {algorithm: cspf}
tunnels:
  - {file: backbone/tunnels.csv}
