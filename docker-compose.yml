# Written by `routerd compose`: a container for each router, and `lab`, which plays the scenario.
#
#   docker compose up --build lab     the result folder is left under runs/
#   docker compose logs ROUTER
#   docker compose down
#
# With --exit-code-from lab, `up` gives the scenario's status, but may stop when a router is killed.

x-router: &router
  image: "routerd:0.2.0"
  pull_policy: never
  volumes: ["lab:/lab"]
  user: "65532:65532"
  networks: [lab]
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  lab:
    image: "routerd:0.2.0"
    pull_policy: never
    depends_on:
      - Houston
      - Pompano-Beach
      - Austell
      - Dallas
      - Charlton
      - New-York
      - Los-Angeles
      - Rialto
      - West-Orange
      - Washington-DC
      - Greensboro
      - Seattle
      - San-Francisco
      - Sacramento
      - Denver
      - Independence
      - Willow-Springs
      - Downers-Grove
      - North-Royalton
    stop_grace_period: 30s
    entrypoint:
      - lab-setpriv
      - "--inh-caps=+chown,+dac_override"
      - "--ambient-caps=+chown,+dac_override"
    command: [routerd, compose-lab, scenarios/demo.yaml, "--speed=1.0"]
    environment: {ROUTERD_IN_PROJECT: "1"}
    volumes: ["lab:/lab", "./scenarios:/project/scenarios:ro", "./runs:/project/runs"]
    user: "65532:65532"
    networks: [lab]
    read_only: true
    cap_drop: [ALL]
    cap_add: [CHOWN, DAC_OVERRIDE]
    healthcheck: {test: [CMD, grep, "-qF", lab.sock, "/proc/net/unix"], interval: 57s}
  "Houston":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Houston]
    labels: {routerd.router: Houston}
    healthcheck: {test: [CMD, grep, "-qF", ".control", "/proc/net/unix"], interval: 19s}
    pull_policy: build
    build: {context: ".", args: {BASE_IMAGE: "${ROUTERD_BASE_IMAGE:-python:3.11-slim}"}}
  "Pompano-Beach":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Pompano-Beach]
    labels: {routerd.router: Pompano Beach}
    healthcheck: {test: [CMD, grep, "-qF", ".control", "/proc/net/unix"], interval: 21s}
  "Austell":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Austell]
    labels: {routerd.router: Austell}
    healthcheck: {test: [CMD, grep, "-qF", ".control", "/proc/net/unix"], interval: 23s}
  "Dallas":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Dallas]
    labels: {routerd.router: Dallas}
    healthcheck: {test: [CMD, grep, "-qF", ".control", "/proc/net/unix"], interval: 25s}
  "Charlton":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Charlton]
    labels: {routerd.router: Charlton}
    healthcheck: {test: [CMD, grep, "-qF", ".control", "/proc/net/unix"], interval: 27s}
  "New-York":
    <<: *router
    command: [routerd, node, "--keep", "/lab", New-York]
    labels: {routerd.router: New York}
    healthcheck: {test: [CMD, grep, "-qF", ".control", "/proc/net/unix"], interval: 29s}
  "Los-Angeles":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Los-Angeles]
    labels: {routerd.router: Los Angeles}
    healthcheck: {test: [CMD, grep, "-qF", ".control", "/proc/net/unix"], interval: 31s}
  "Rialto":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Rialto]
    labels: {routerd.router: Rialto}
    healthcheck: {test: [CMD, grep, "-qF", ".control", "/proc/net/unix"], interval: 33s}
  "West-Orange":
    <<: *router
    command: [routerd, node, "--keep", "/lab", West-Orange]
    labels: {routerd.router: West Orange}
    healthcheck: {test: [CMD, grep, "-qF", ".control", "/proc/net/unix"], interval: 35s}
  "Washington-DC":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Washington-DC]
    labels: {routerd.router: "Washington, DC"}
    healthcheck: {test: [CMD, grep, "-qF", ".control", "/proc/net/unix"], interval: 37s}
  "Greensboro":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Greensboro]
    labels: {routerd.router: Greensboro}
    healthcheck: {test: [CMD, grep, "-qF", ".control", "/proc/net/unix"], interval: 39s}
  "Seattle":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Seattle]
    labels: {routerd.router: Seattle}
    healthcheck: {test: [CMD, grep, "-qF", ".control", "/proc/net/unix"], interval: 41s}
  "San-Francisco":
    <<: *router
    command: [routerd, node, "--keep", "/lab", San-Francisco]
    labels: {routerd.router: San Francisco}
    healthcheck: {test: [CMD, grep, "-qF", ".control", "/proc/net/unix"], interval: 43s}
  "Sacramento":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Sacramento]
    labels: {routerd.router: Sacramento}
    healthcheck: {test: [CMD, grep, "-qF", ".control", "/proc/net/unix"], interval: 45s}
  "Denver":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Denver]
    labels: {routerd.router: Denver}
    healthcheck: {test: [CMD, grep, "-qF", ".control", "/proc/net/unix"], interval: 47s}
  "Independence":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Independence]
    labels: {routerd.router: Independence}
    healthcheck: {test: [CMD, grep, "-qF", ".control", "/proc/net/unix"], interval: 49s}
  "Willow-Springs":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Willow-Springs]
    labels: {routerd.router: Willow Springs}
    healthcheck: {test: [CMD, grep, "-qF", ".control", "/proc/net/unix"], interval: 51s}
  "Downers-Grove":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Downers-Grove]
    labels: {routerd.router: Downers Grove}
    healthcheck: {test: [CMD, grep, "-qF", ".control", "/proc/net/unix"], interval: 53s}
  "North-Royalton":
    <<: *router
    command: [routerd, node, "--keep", "/lab", North-Royalton]
    labels: {routerd.router: North Royalton}
    healthcheck: {test: [CMD, grep, "-qF", ".control", "/proc/net/unix"], interval: 55s}

networks: {lab: {internal: true}}
volumes: {lab: {driver_opts: {type: tmpfs, device: tmpfs, o: "uid=65532,gid=65532,mode=0700"}}}
