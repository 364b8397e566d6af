# Untried: it has never been built. See docs/deployment.md.
FROM node:24-bookworm AS build
WORKDIR /app
COPY . .
RUN npm ci --include=dev && npm prune --omit=dev --ignore-scripts

FROM node:24-bookworm-slim
RUN apt-get update \
  && apt-get install -y --no-install-recommends ffmpeg fontconfig fonts-dejavu-core fonts-liberation fonts-noto-cjk tesseract-ocr \
  && rm -rf /var/lib/apt/lists/*
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/content-models content-models
COPY --from=build /app/messages messages
COPY --from=build /app/dist dist
RUN ln -s /app/dist/apps/cli/src/start.cjs /usr/local/bin/scrinium && install -d -o node -g node -m 700 /data
USER node
ENV SCRINIUM_DATA=/data SCRINIUM_HOST=0.0.0.0
VOLUME /data
EXPOSE 8080
ENTRYPOINT ["scrinium"]
CMD ["serve"]
