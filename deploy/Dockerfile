FROM python:3.11.13-slim-bookworm

COPY pyproject.toml requirements.lock README.md LICENSE /source/
COPY bookmarklet /source/bookmarklet
COPY fixtures /source/fixtures
COPY hikobae /source/hikobae
COPY mi_hub_stub /source/mi_hub_stub
COPY sc_system /source/sc_system
COPY shared /source/shared
COPY tools /source/tools
COPY we_system /source/we_system
RUN pip install --no-cache-dir --constraint /source/requirements.lock /source \
    && useradd --system --uid 900 --create-home hikobae \
    && install --directory --owner=hikobae /backups

USER hikobae
WORKDIR /home/hikobae
# The folder stays empty: settings come from the environment, and the data is in PostgreSQL.
ENV HIKOBAE_INSTANCE=/home/hikobae
EXPOSE 8000
ENTRYPOINT ["hikobae"]
CMD ["serve", "--bind", "0.0.0.0:8000"]
