ARG BASE=python:3.12-slim

FROM ${BASE} AS build
WORKDIR /source
COPY requirements.txt ./
RUN python -m venv /opt/ripplecut && /opt/ripplecut/bin/pip install --no-cache-dir --no-deps -r requirements.txt
COPY pyproject.toml README.md ./
COPY client client
COPY server server
COPY migrations migrations
COPY docs/guides docs/guides
RUN /opt/ripplecut/bin/pip install --no-cache-dir --no-deps .

FROM ${BASE}
RUN useradd --uid 10001 --create-home ripplecut
COPY --from=build /opt/ripplecut /opt/ripplecut
ENV PATH=/opt/ripplecut/bin:$PATH RIPPLECUT_HOST=0.0.0.0 RIPPLECUT_PORT=8765
USER ripplecut
WORKDIR /home/ripplecut
EXPOSE 8765
CMD ["ripplecut", "serve"]
