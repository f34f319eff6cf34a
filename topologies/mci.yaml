# The MCI Internet backbone: 19 cities, and 45 links on 33 linked pairs.
#
# Cities, positions and link speeds are facts from the network Internetmci in the Internet
# Topology Zoo (Knight, Nguyen, Falkner, Bowden and Roughan; CC BY 4.0). The speeds are DS-3
# (45Mbps), OC-3 (155Mbps) and OC-12 (622Mbps). Each delay is ours: the great-circle distance at
# 5 microseconds a kilometre, to the nearest 10 microseconds.

routers:
  Houston: {lat: 29.76, lon: -95.36}
  Pompano Beach: {lat: 26.24, lon: -80.12}
  Austell: {lat: 33.81, lon: -84.63}
  Dallas: {lat: 32.78, lon: -96.81}
  Charlton: {lat: 42.14, lon: -71.97}
  New York: {lat: 40.71, lon: -74.01}
  Los Angeles: {lat: 34.05, lon: -118.24}
  Rialto: {lat: 34.11, lon: -117.37}
  West Orange: {lat: 40.80, lon: -74.24}
  "Washington, DC": {lat: 38.90, lon: -77.04}
  Greensboro: {lat: 36.07, lon: -79.79}
  Seattle: {lat: 47.61, lon: -122.33}
  San Francisco: {lat: 37.77, lon: -122.42}
  Sacramento: {lat: 38.58, lon: -121.49}
  Denver: {lat: 39.74, lon: -104.98}
  Independence: {lat: 39.09, lon: -94.42}
  Willow Springs: {lat: 36.99, lon: -91.97}
  Downers Grove: {lat: 41.81, lon: -88.01}
  North Royalton: {lat: 41.31, lon: -81.72}

links:
  - {between: [Houston, Pompano Beach], capacity: 45Mbps, delay: 7.73ms}
  - {between: [Houston, Dallas], capacity: 45Mbps, delay: 1.81ms}
  - {between: [Houston, Dallas], capacity: 45Mbps, delay: 1.81ms}
  - {between: [Pompano Beach, Austell], capacity: 45Mbps, delay: 4.74ms}
  - {between: [Pompano Beach, Austell], capacity: 45Mbps, delay: 4.74ms}
  - {between: [Austell, Greensboro], capacity: 45Mbps, delay: 2.54ms}
  - {between: [Austell, Dallas], capacity: 155Mbps, delay: 5.68ms}
  - {between: [Austell, "Washington, DC"], capacity: 622Mbps, delay: 4.42ms}
  - {between: [Austell, Rialto], capacity: 155Mbps, delay: 15.03ms}
  - {between: [Dallas, Willow Springs], capacity: 155Mbps, delay: 3.21ms}
  - {between: [Dallas, Independence], capacity: 45Mbps, delay: 3.67ms}
  - {between: [Dallas, Rialto], capacity: 155Mbps, delay: 9.55ms}
  - {between: [Charlton, West Orange], capacity: 45Mbps, delay: 1.20ms}
  - {between: [Charlton, West Orange], capacity: 45Mbps, delay: 1.20ms}
  - {between: [Charlton, "Washington, DC"], capacity: 45Mbps, delay: 2.80ms}
  - {between: [Charlton, New York], capacity: 45Mbps, delay: 1.16ms}
  - {between: [Charlton, Willow Springs], capacity: 45Mbps, delay: 9.01ms}
  - {between: [New York, West Orange], capacity: 45Mbps, delay: 0.11ms}
  - {between: [New York, West Orange], capacity: 45Mbps, delay: 0.11ms}
  - {between: [Los Angeles, San Francisco], capacity: 45Mbps, delay: 2.80ms}
  - {between: [Los Angeles, Rialto], capacity: 45Mbps, delay: 0.40ms}
  - {between: [Los Angeles, Rialto], capacity: 45Mbps, delay: 0.40ms}
  - {between: [Rialto, San Francisco], capacity: 155Mbps, delay: 3.05ms}
  - {between: [Rialto, San Francisco], capacity: 155Mbps, delay: 3.05ms}
  - {between: [West Orange, "Washington, DC"], capacity: 155Mbps, delay: 1.60ms}
  - {between: [West Orange, "Washington, DC"], capacity: 155Mbps, delay: 1.60ms}
  - {between: [West Orange, Denver], capacity: 155Mbps, delay: 12.99ms}
  - {between: [West Orange, Willow Springs], capacity: 155Mbps, delay: 7.94ms}
  - {between: [West Orange, North Royalton], capacity: 45Mbps, delay: 3.15ms}
  - {between: [West Orange, North Royalton], capacity: 45Mbps, delay: 3.15ms}
  - {between: ["Washington, DC", Willow Springs], capacity: 155Mbps, delay: 6.62ms}
  - {between: ["Washington, DC", Greensboro], capacity: 45Mbps, delay: 1.98ms}
  - {between: [Seattle, San Francisco], capacity: 155Mbps, delay: 5.47ms}
  - {between: [Seattle, San Francisco], capacity: 155Mbps, delay: 5.47ms}
  - {between: [Seattle, Denver], capacity: 45Mbps, delay: 8.21ms}
  - {between: [San Francisco, Sacramento], capacity: 45Mbps, delay: 0.60ms}
  - {between: [San Francisco, Sacramento], capacity: 45Mbps, delay: 0.60ms}
  - {between: [San Francisco, Denver], capacity: 155Mbps, delay: 7.62ms}
  - {between: [San Francisco, Denver], capacity: 155Mbps, delay: 7.62ms}
  - {between: [Denver, Willow Springs], capacity: 155Mbps, delay: 5.87ms}
  - {between: [Denver, Independence], capacity: 45Mbps, delay: 4.55ms}
  - {between: [Independence, Willow Springs], capacity: 45Mbps, delay: 1.58ms}
  - {between: [Willow Springs, Downers Grove], capacity: 45Mbps, delay: 3.17ms}
  - {between: [Willow Springs, Downers Grove], capacity: 45Mbps, delay: 3.17ms}
  - {between: [Downers Grove, North Royalton], capacity: 155Mbps, delay: 2.63ms}
