# The image of every container in a Compose lab. Where no image can be pulled,
# tools/base-image.sh builds a base to name here.
ARG BASE_IMAGE=python:3.11-slim


FROM ${BASE_IMAGE} AS build
ARG PIP="python3 -m pip --disable-pip-version-check --no-cache-dir --quiet"
RUN command -v gcc || (apt-get update && apt-get install -y --no-install-recommends gcc libc6-dev)
WORKDIR /source

# The libraries come first, so that a change to routerd does not install them again.
# A container draws no plots, and Matplotlib is larger than all the others together.
COPY pyproject.toml ./
RUN python3 -c 'import tomllib; \
print(*tomllib.load(open("pyproject.toml", "rb"))["project"]["dependencies"], sep="\n")' \
      | grep -v ^matplotlib | $PIP install --target /opt/libraries --requirement /dev/stdin

COPY setup.py Dockerfile .dockerignore ./
COPY routerd routerd
COPY topologies topologies
RUN mkdir scenarios && touch README.md && chmod -R a+rX . \
    && ROUTERD_BUILD=compiled $PIP install --no-deps --target /opt/routerd .


FROM ${BASE_IMAGE}
ENV PYTHONPATH=/opt/routerd:/opt/libraries PATH=/opt/routerd/bin:$PATH

# The lab's container is not root, yet must leave its results in a folder of the user's. It starts
# through this copy of setpriv, which holds CAP_CHOWN and CAP_DAC_OVERRIDE as file capabilities.
# A router's container drops all capabilities, so there the copy is of no use.
RUN cp /usr/bin/setpriv /usr/local/bin/lab-setpriv && python3 -c 'import os, struct; \
os.setxattr("/usr/local/bin/lab-setpriv", "security.capability", \
            struct.pack("<5I", 0x02000001, 0b11, 0, 0, 0))'

COPY --from=build /opt/libraries /opt/libraries
COPY --from=build /opt/routerd /opt/routerd
COPY --chown=65532:65532 scenarios /opt/routerd/routerd/data/scenarios
USER 65532:65532
WORKDIR /project
CMD ["routerd", "--help"]
