# Written by `routerd compose`: a container for each router, and `lab`, which plays the scenario.
#
#   docker compose up --build --exit-code-from lab     the result folder is left under runs/
#   docker compose logs ROUTER
#   docker compose down

x-router: &router
  image: "routerd:0.2.0"
  pull_policy: never
  volumes: ["lab:/lab"]
  user: "65532:65532"
  networks: [lab]
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  healthcheck:
    test: [CMD, grep, "-qF", ".control", "/proc/net/unix"]
    interval: 9s
    start_period: 60s
  depends_on: [lab]

services:
  lab:
    image: "routerd:0.2.0"
    pull_policy: build
    build: {context: ".", args: {BASE_IMAGE: "${ROUTERD_BASE_IMAGE:-python:3.11-slim}"}}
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
    healthcheck:
      test: [CMD, grep, "-qF", lab.sock, "/proc/net/unix"]
      interval: 9s
      start_period: 60s
  "Houston":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Houston]
    labels: {routerd.router: Houston}
  "Pompano-Beach":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Pompano-Beach]
    labels: {routerd.router: Pompano Beach}
  "Austell":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Austell]
    labels: {routerd.router: Austell}
  "Dallas":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Dallas]
    labels: {routerd.router: Dallas}
  "Charlton":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Charlton]
    labels: {routerd.router: Charlton}
  "New-York":
    <<: *router
    command: [routerd, node, "--keep", "/lab", New-York]
    labels: {routerd.router: New York}
  "Los-Angeles":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Los-Angeles]
    labels: {routerd.router: Los Angeles}
  "Rialto":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Rialto]
    labels: {routerd.router: Rialto}
  "West-Orange":
    <<: *router
    command: [routerd, node, "--keep", "/lab", West-Orange]
    labels: {routerd.router: West Orange}
  "Washington-DC":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Washington-DC]
    labels: {routerd.router: "Washington, DC"}
  "Greensboro":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Greensboro]
    labels: {routerd.router: Greensboro}
  "Seattle":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Seattle]
    labels: {routerd.router: Seattle}
  "San-Francisco":
    <<: *router
    command: [routerd, node, "--keep", "/lab", San-Francisco]
    labels: {routerd.router: San Francisco}
  "Sacramento":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Sacramento]
    labels: {routerd.router: Sacramento}
  "Denver":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Denver]
    labels: {routerd.router: Denver}
  "Independence":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Independence]
    labels: {routerd.router: Independence}
  "Willow-Springs":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Willow-Springs]
    labels: {routerd.router: Willow Springs}
  "Downers-Grove":
    <<: *router
    command: [routerd, node, "--keep", "/lab", Downers-Grove]
    labels: {routerd.router: Downers Grove}
  "North-Royalton":
    <<: *router
    command: [routerd, node, "--keep", "/lab", North-Royalton]
    labels: {routerd.router: North Royalton}

networks: {lab: {internal: true}}
volumes: {lab: {driver_opts: {type: tmpfs, device: tmpfs, o: "uid=65532,gid=65532,mode=0700"}}}
