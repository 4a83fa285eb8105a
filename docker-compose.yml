# The production stack. Copy deploy/env.example to .env and fill it in; docs/operating.md has the rest.

x-hikobae: &hikobae
  build:
    context: .
    dockerfile: deploy/Dockerfile
  restart: unless-stopped
  networks: [default, storage]
  volumes:
    - backups:/backups
  depends_on:
    postgres:
      condition: service_healthy
    solr-collections:
      condition: service_completed_successfully
  healthcheck:
    test: [CMD, python, -c, "import urllib.request as r; r.build_opener(r.ProxyHandler({})).open('http://127.0.0.1:8000/health')"]
    interval: 30s
    timeout: 10s
    start_period: 2m

x-sparql-credentials: &sparql-credentials
  HIKOBAE_SPARQL_USER: hikobae
  HIKOBAE_SPARQL_PASSWORD: ${SPARQL_PASSWORD:?set it in .env}

services:
  we:
    <<: *hikobae
    ports: ["127.0.0.1:8001:8000"]
    environment:
      <<: *sparql-credentials
      HIKOBAE_SYSTEM: we
      HIKOBAE_BASE_URL: ${WE_BASE_URL:?set it in .env}
      HIKOBAE_SECRET_KEY: ${WE_SECRET_KEY:?set it in .env}
      HIKOBAE_PROXIES: "1"
      DATABASE_URL: postgresql://hikobae:${DATABASE_PASSWORD:?set it in .env}@postgres/we
      SOLR_URL: http://solr:8983/solr/we

  sc:
    <<: *hikobae
    ports: ["127.0.0.1:8002:8000"]
    environment:
      <<: *sparql-credentials
      HIKOBAE_SYSTEM: sc
      HIKOBAE_BASE_URL: ${SC_BASE_URL:?set it in .env}
      HIKOBAE_SECRET_KEY: ${SC_SECRET_KEY:?set it in .env}
      HIKOBAE_PROXIES: "1"
      DATABASE_URL: postgresql://hikobae:${DATABASE_PASSWORD:?set it in .env}@postgres/sc
      SOLR_URL: http://solr:8983/solr/sc

  # Optional, so Hikobae and not Compose refuses its settings if they are empty.
  hub:
    <<: *hikobae
    profiles: [hub]
    ports: ["127.0.0.1:8003:8000"]
    environment:
      <<: *sparql-credentials
      HIKOBAE_SYSTEM: hub
      HIKOBAE_BASE_URL: ${HUB_BASE_URL:-}
      HIKOBAE_SECRET_KEY: ${HUB_SECRET_KEY:-}
      HIKOBAE_PROXIES: "1"
      DATABASE_URL: postgresql://hikobae:${DATABASE_PASSWORD:?set it in .env}@postgres/hub
      SOLR_URL: http://solr:8983/solr/hub

  postgres:
    image: postgres:15.18
    command: [postgres, --max_connections=300, --random_page_cost=1.1]
    restart: unless-stopped
    shm_size: 256m
    networks: [storage]
    environment:
      POSTGRES_USER: hikobae
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?set it in .env}
      POSTGRES_INITDB_ARGS: --encoding=UTF8 --locale=C.UTF-8
    volumes:
      - postgres:/var/lib/postgresql/data
      - ./deploy/postgres/databases.sql:/docker-entrypoint-initdb.d/databases.sql:ro
    healthcheck:
      # Over TCP, which stays closed until the databases have been made.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=hikobae]
      interval: 10s
      start_period: 1m

  # It has no password, so only the internal network reaches it.
  solr:
    image: solr:9.10.1
    command: [solr-foreground, --cloud]
    restart: unless-stopped
    networks: [storage]
    environment:
      # ZooKeeper remembers where each shard is, so the name must outlast the container.
      SOLR_HOST: solr
      SOLR_HEAP: 2g
      SOLR_OPTS: -Dsolr.max.booleanClauses=4096
    volumes:
      - solr:/var/solr
    healthcheck:
      test: [CMD, wget, --quiet, --output-document=-, "http://127.0.0.1:8983/solr/admin/info/health"]
      interval: 10s
      start_period: 2m

  solr-collections:
    build:
      context: .
      dockerfile: deploy/Dockerfile
    entrypoint: [python, /deploy/solr/create_collections.py, "http://solr:8983/solr", we, sc, hub]
    networks: [storage]
    volumes:
      - ./deploy/solr:/deploy/solr:ro
    depends_on:
      solr:
        condition: service_healthy

  fuseki:
    build: deploy/fuseki
    restart: unless-stopped
    ports: ["127.0.0.1:3030:3030"]
    environment:
      <<: *sparql-credentials
      JDK_JAVA_OPTIONS: -Xmx2g
    volumes:
      - fuseki:/var/lib/fuseki
    healthcheck:
      test: [CMD, wget, --quiet, --output-document=-, "http://127.0.0.1:3030/hikobae/query?query=ASK%7B%7D"]
      interval: 30s
      start_period: 1m

networks:
  storage:
    internal: true

volumes:
  backups:
  fuseki:
  postgres:
  solr:
