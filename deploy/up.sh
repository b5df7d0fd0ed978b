#!/bin/sh
# Puts Ripplecut on the internet under a domain name: makes the secrets, and starts Compose with Caddy for TLS.
# Run it again after an upgrade or a change to .env. It keeps the secrets that .env already has.
set -eu
cd "$(dirname "$0")/.."

fail() {
    echo "$1" >&2
    exit 2
}

domain=$(printf %s "${1:-}" | tr '[:upper:]\n' '[:lower:] ')
label='[a-z0-9]([a-z0-9-]*[a-z0-9])?'
if [ $# -ne 1 ] || ! echo "$domain" | LC_ALL=C grep -Eqx "($label\.)+[a-z][a-z0-9-]*[a-z0-9]"; then
    fail "Give one domain name that points to this machine, without https://: sh deploy/up.sh cake.example"
fi

if docker compose version >/dev/null 2>&1; then
    compose="docker compose"
elif command -v docker-compose >/dev/null; then
    compose=docker-compose
else
    fail "This needs Docker with Compose: https://docs.docker.com/engine/install/"
fi

umask 077
touch .env

value() {
    sed -n "s/^$1=//p" .env | tail -n 1 | tr -d "\r\"'"
}

# The file is replaced whole, so that a full disk cannot lose the database's password.
put() {
    { sed "/^$1=/d" .env | awk 1 && echo "$1=$2"; } >.env.new
    mv .env.new .env
}

for name in RIPPLECUT_ADMIN_KEY POSTGRES_PASSWORD MQTT_SERVER_PASSWORD MQTT_SEAT_PASSWORD; do
    [ -n "$(value $name)" ] || put $name "$(od -An -v -N24 -tx1 /dev/urandom | tr -d ' \n')"
done
put RIPPLECUT_DOMAIN "$domain"
put RIPPLECUT_PUBLIC_URL "https://$domain"
put COMPOSE_PROFILES internet

$compose --profile internet up --build --detach

echo "Ripplecut is starting, and Caddy is asking for a certificate. To watch: $compose logs --follow"
echo "This link creates divisions. It holds the admin key, so keep it to yourself:"
echo "  https://$domain/#key=$(value RIPPLECUT_ADMIN_KEY)"
[ -n "$(value RIPPLECUT_SMTP)" ] || echo "It sends no email until .env has RIPPLECUT_SMTP: see docs/how-to/run-a-server.md."
