# The image of every container in a Compose lab. Where no image can be pulled,
# tools/base-image.sh builds a base to name here.
#
# Some engines take seconds over each instruction on a large base, so there are few.
ARG BASE_IMAGE=python:3.11-slim


# Scenarios are left out, so that a new one compiles nothing again.
FROM scratch AS source
COPY setup.py Dockerfile .dockerignore /
COPY tools/base-image.sh /tools/
COPY topologies /topologies
COPY routerd /routerd


FROM ${BASE_IMAGE} AS build

# The libraries come first, so that a change to routerd does not install them again. A container
# draws no plots, and Matplotlib is larger than all the others together. Containers are read-only,
# so the libraries are byte-compiled here, except two large ones that no router imports.
COPY pyproject.toml /source/
RUN set -e; echo "Installing the libraries"; \
    command -v gcc >/dev/null \
      || { apt-get update -qq; apt-get install -qq --no-install-recommends gcc libc6-dev; }; \
    export PIP_QUIET=1 PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_ROOT_USER_ACTION=ignore; \
    listed() { python3 -c "import tomllib; \
print(*tomllib.load(open('/source/pyproject.toml', 'rb'))['$1']['$2'], sep='\n')"; }; \
    listed build-system requires | python3 -m pip install --no-compile --target /tools -r /dev/stdin & \
    listed project dependencies | grep -v ^matplotlib \
      | python3 -m pip install --no-compile --target /opt/libraries -r /dev/stdin; \
    wait $!; \
    python3 -m compileall -q -j 0 -x '/(numpy|pygments/lexers)/' /opt/libraries

# Modules that were compiled outside are used if they all load here, which they do only on the same
# kind of machine and Python, and only if routerd finds that they match their source.
COPY --from=source / /source/
RUN set -e; cd /source; mkdir scenarios; touch README.md; export PYTHONPATH=/tools:/opt/libraries; \
    python3 -B -c 'import importlib, pathlib; \
names = (".".join(path.with_suffix("").parts) for path in pathlib.Path("routerd").rglob("*.pxd") \
if path.with_suffix(".py").exists()); \
assert all(importlib.import_module(name).__file__.endswith(".so") for name in names)' 2>/dev/null \
      || ROUTERD_BUILD=compiled python3 setup.py --quiet build_ext --inplace; \
    echo "Installing routerd"; \
    chmod -R a+rX .; mkdir /compiled; find routerd -name '*.so*' -exec cp --parents -t /compiled {} +; \
    ROUTERD_BUILD=pure python3 -m pip install --quiet --no-cache-dir --disable-pip-version-check \
      --root-user-action=ignore --no-build-isolation --no-deps --target /opt/routerd .; \
    cp -R /compiled/routerd /opt/routerd


FROM ${BASE_IMAGE}
ENV PYTHONPATH=/opt/routerd:/opt/libraries PATH=/opt/routerd/bin:$PATH
WORKDIR /project
CMD ["routerd", "--help"]

# The lab's container is not root, yet must leave its results in a folder of the user's. It starts
# through this copy of setpriv, which holds CAP_CHOWN and CAP_DAC_OVERRIDE as file capabilities.
# A router's container drops all capabilities, so there the copy is of no use.
# The official base comes without byte-code for the standard library.
RUN cp /usr/bin/setpriv /usr/local/bin/lab-setpriv && python3 -c 'import compileall, os, re, struct; \
os.setxattr("/usr/local/bin/lab-setpriv", "security.capability", \
            struct.pack("<5I", 0x02000001, 0b11, 0, 0, 0)); \
compileall.compile_dir(os.path.dirname(os.__file__), quiet=2, workers=0, \
                       rx=re.compile("/(site-packages|tests?|idlelib|lib2to3|tkinter)/"))'
USER 65532:65532

COPY --from=build /opt /opt
COPY --chown=65532:65532 scenarios /opt/routerd/routerd/data/scenarios
