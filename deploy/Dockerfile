# Three images. From the root of the checkout:
#
#   docker build -f deploy/Dockerfile --target checker -t certiblock-checker:0.1.0 .
#   docker build -f deploy/Dockerfile --target oracle -t certiblock-oracle:0.1.0 .
#   docker build -f deploy/Dockerfile -t certiblock:0.1.0 .
#
# scripts/test-images builds all three and runs a batch through them.

# Each must be Debian 12. NODE_IMAGE also has Node 20 and npm.
ARG BASE_IMAGE=debian:12-slim
ARG BUILD_IMAGE=${BASE_IMAGE}
ARG NODE_IMAGE=node:20-bookworm-slim

FROM ${BUILD_IMAGE} AS build
WORKDIR /src
COPY scripts/debian-packages.txt scripts/
RUN apt-get update \
    && sed -n '/^# To package/q; /^[a-z0-9]/p' scripts/debian-packages.txt \
    | xargs apt-get install -y --no-install-recommends
COPY . .
RUN cmake -S . -B build -G Ninja -DCERTIBLOCK_TESTS=OFF \
    && cmake --build build \
    && cmake --install build --strip --prefix /out
RUN deploy/runtime-packages /out/bin/certiblock-server > /out/checker-packages.txt \
    && deploy/runtime-packages /out/bin/* > /out/all-packages.txt

# Holds the signing key, so it has no optimizer, oracle or zip code.
FROM ${BASE_IMAGE} AS checker
COPY --from=build /out/checker-packages.txt /tmp/packages.txt
RUN apt-get update \
    && xargs -a /tmp/packages.txt apt-get install -y --no-install-recommends \
    && rm -rf /var/lib/apt/lists/*
COPY --from=build /out/bin/certiblock-server /usr/local/bin/
USER 65532:65532
ENTRYPOINT ["certiblock-server"]

# Holds the Scratch VM, which is under the AGPL.
FROM ${NODE_IMAGE} AS oracle
COPY --from=build /out/all-packages.txt /tmp/packages.txt
RUN apt-get update \
    && xargs -a /tmp/packages.txt apt-get install -y --no-install-recommends \
    && rm -rf /var/lib/apt/lists/*
COPY --from=build /out/share/certiblock/oracle-worker /usr/local/share/certiblock/oracle-worker
RUN npm ci --prefix /usr/local/share/certiblock/oracle-worker --omit=dev \
    && npm cache clean --force
COPY --from=build /out/bin/certiblock-oracle /usr/local/bin/
USER 65532:65532
ENTRYPOINT ["certiblock-oracle"]

# The command and the optimizer service. The command loads libcurl only for buckets, so ldd misses it.
FROM ${BASE_IMAGE} AS certiblock
COPY --from=build /out/all-packages.txt /tmp/packages.txt
RUN apt-get update \
    && xargs -a /tmp/packages.txt apt-get install -y --no-install-recommends ca-certificates libcurl4 \
    && rm -rf /var/lib/apt/lists/*
COPY --from=build /out/bin/certiblock /out/bin/certiblock-optimizer /usr/local/bin/
USER 65532:65532
ENTRYPOINT ["certiblock"]
