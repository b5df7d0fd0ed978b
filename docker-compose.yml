# The server, PostgreSQL and Mosquitto, whose ports are open to this machine only, and Caddy for the internet.
# It needs four secrets in .env, which `sh deploy/up.sh DOMAIN` makes: see docs/how-to/deploy.md.
services:
  server:
    build: .
    command: ["ripplecut", "serve"]
    environment:
      RIPPLECUT_ADMIN_KEY: ${RIPPLECUT_ADMIN_KEY:?set it in .env}
      RIPPLECUT_DATABASE: postgresql://ripplecut:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/ripplecut
      RIPPLECUT_MQTT: mqtt://ripplecut:${MQTT_SERVER_PASSWORD:?set it in .env}@mosquitto:1883
      RIPPLECUT_PUBLIC_URL: ${RIPPLECUT_PUBLIC_URL:-}
      RIPPLECUT_OPEN: ${RIPPLECUT_OPEN:-}
      RIPPLECUT_RETENTION_DAYS: ${RIPPLECUT_RETENTION_DAYS:-}
      RIPPLECUT_SMTP: ${RIPPLECUT_SMTP:-}
      RIPPLECUT_MAIL_FROM: ${RIPPLECUT_MAIL_FROM:-}
      # Caddy, or a proxy on the host, reaches the container from Docker's own network.
      RIPPLECUT_TRUSTED_PROXIES: ${RIPPLECUT_TRUSTED_PROXIES:-10.0.0.0/8,172.16.0.0/12,192.168.0.0/16}
      RIPPLECUT_LOG_FORMAT: json
    ports:
      - "127.0.0.1:8765:8765"
    depends_on:
      postgres:
        condition: service_healthy
      mosquitto:
        condition: service_healthy
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request as u; u.urlopen('http://127.0.0.1:8765/healthz', timeout=4)"]
      interval: 10s
      timeout: 5s
      start_period: 20s
    ulimits:
      nofile: 65536
    init: true
    stop_grace_period: 20s
    restart: unless-stopped

  caddy:
    profiles: [internet]
    image: caddy:2
    command: ["caddy", "run", "--config", "/deploy/Caddyfile"]
    environment:
      RIPPLECUT_DOMAIN: ${RIPPLECUT_DOMAIN:-}
    ports:
      - "80:80"
      - "443:443"
      - "443:443/udp"
    volumes:
      - ./deploy:/deploy:ro
      # An authority issues only a few certificates a week for one name, so they must outlast the container.
      - certificates:/data
    depends_on:
      - server
    ulimits:
      nofile: 65536
    restart: unless-stopped

  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: ripplecut
      POSTGRES_DB: ripplecut
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "-h", "127.0.0.1", "-p", "5432", "-U", "ripplecut"]
      interval: 5s
      start_period: 20s
    restart: unless-stopped

  mosquitto:
    image: eclipse-mosquitto:2.0
    user: mosquitto
    command: ["sh", "/deploy/start-mosquitto.sh"]
    environment:
      MQTT_SERVER_PASSWORD: ${MQTT_SERVER_PASSWORD:?set it in .env}
      MQTT_SEAT_PASSWORD: ${MQTT_SEAT_PASSWORD:?set it in .env}
    ports:
      - "127.0.0.1:1883:1883"
    volumes:
      - ./deploy:/deploy:ro
    healthcheck:
      test: ["CMD-SHELL", "mosquitto_pub -h 127.0.0.1 -p 1883 -u ripplecut -P \"$$MQTT_SERVER_PASSWORD\" -q 1 -t ripplecut/v1/peer/health -n"]
      interval: 10s
    # Each client is an open file, and Docker 29 allows 1,024 by default.
    ulimits:
      nofile: 65536
    restart: unless-stopped

volumes:
  certificates:
  database:
